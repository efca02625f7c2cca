// The peer: QuantLib repricing a book of puts on every spot tick, each with a price and five Greeks.
//
//   peer european|barrier|american|american-vol|shout SECONDS   prints valuations in a CPU second
//   peer desk-american SECONDS                                  the same by finite differences, in a desk's market
//   peer prices STRIKE DAYS                                     prints an American put by the fast and the precise scheme
//
// It gets the cheapest honest route: instruments and engines are built once, vega and rho are one-sided, and theta
// comes from the Black-Scholes equation where the engine has none.
#include <ql/exercise.hpp>
#include <ql/instruments/barrieroption.hpp>
#include <ql/instruments/dividendvanillaoption.hpp>
#include <ql/instruments/vanillaoption.hpp>
#include <ql/pricingengines/barrier/analyticbarrierengine.hpp>
#include <ql/pricingengines/vanilla/analyticeuropeanengine.hpp>
#include <ql/pricingengines/vanilla/fdblackscholesshoutengine.hpp>
#include <ql/pricingengines/vanilla/fdblackscholesvanillaengine.hpp>
#include <ql/pricingengines/vanilla/qdfpamericanengine.hpp>
#include <ql/quotes/simplequote.hpp>
#include <ql/termstructures/volatility/equityfx/blackconstantvol.hpp>
#include <ql/termstructures/volatility/equityfx/blackvariancesurface.hpp>
#include <ql/termstructures/yield/flatforward.hpp>
#include <ql/termstructures/yield/zerocurve.hpp>
#include <ql/time/calendars/nullcalendar.hpp>
#include <ql/time/daycounters/actual365fixed.hpp>

#include <cmath>
#include <cstdio>
#include <ctime>
#include <random>
#include <string>
#include <vector>

using namespace QuantLib;
using ext::shared_ptr;

namespace {

const Date today(1, June, 2026);
const double yield = 0.01;

struct Market {
    shared_ptr<SimpleQuote> spot = ext::make_shared<SimpleQuote>(100.0);
    shared_ptr<SimpleQuote> vol = ext::make_shared<SimpleQuote>(0.25);
    shared_ptr<SimpleQuote> rate = ext::make_shared<SimpleQuote>(0.04);
    shared_ptr<GeneralizedBlackScholesProcess> process = ext::make_shared<BlackScholesMertonProcess>(
        Handle<Quote>(spot),
        Handle<YieldTermStructure>(ext::make_shared<FlatForward>(today, yield, Actual365Fixed())),
        Handle<YieldTermStructure>(ext::make_shared<FlatForward>(today, Handle<Quote>(rate), Actual365Fixed())),
        Handle<BlackVolTermStructure>(
            ext::make_shared<BlackConstantVol>(today, NullCalendar(), Handle<Quote>(vol), Actual365Fixed())));
};

using Book = std::vector<shared_ptr<OneAssetOption>>;

shared_ptr<PricingEngine> engineFor(const std::string& product, const Market& market) {
    if (product == "european") return ext::make_shared<AnalyticEuropeanEngine>(market.process);
    if (product == "barrier") return ext::make_shared<AnalyticBarrierEngine>(market.process);
    if (product == "shout") return ext::make_shared<FdBlackScholesShoutEngine>(market.process, 200, 400);
    return ext::make_shared<QdFpAmericanEngine>(market.process, QdFpAmericanEngine::fastScheme());
}

shared_ptr<OneAssetOption> put(const std::string& product, double strike, int days, double barrier) {
    auto payoff = ext::make_shared<PlainVanillaPayoff>(Option::Put, strike);
    auto atExpiry = ext::make_shared<EuropeanExercise>(today + days);
    if (product == "european") return ext::make_shared<VanillaOption>(payoff, atExpiry);
    if (product == "barrier") return ext::make_shared<BarrierOption>(Barrier::DownOut, barrier, 0.0, payoff, atExpiry);
    return ext::make_shared<VanillaOption>(payoff, ext::make_shared<AmericanExercise>(today, today + days));
}

double value(const Book& book) {
    double sum = 0;
    for (const auto& option : book) sum += option->NPV();
    return sum;
}

double bumped(const Book& book, SimpleQuote& quote, double step) {
    double level = quote.value();
    quote.setValue(level + step);
    double sum = value(book);
    quote.setValue(level);
    return sum;
}

// The sum of the book's price and Greeks, so that none can be optimised away.
double measures(const std::string& product, const Book& book, Market& market) {
    double price = value(book), sum = price;
    if (product == "european" || product == "shout") {
        for (const auto& option : book) sum += option->delta() + option->gamma() + option->theta();
    } else {
        double spot = market.spot->value(), vol = market.vol->value(), rate = market.rate->value(), h = 1e-3 * spot;
        double up = bumped(book, *market.spot, h), down = bumped(book, *market.spot, -h);
        double delta = (up - down) / (2 * h), gamma = (up - 2 * price + down) / (h * h);
        sum += delta + gamma + rate * price - (rate - yield) * spot * delta - vol * vol * spot * spot * gamma / 2;
    }
    if (product == "european") {
        for (const auto& option : book) sum += option->vega() + option->rho();
        return sum;
    }
    return sum + (bumped(book, *market.vol, 1e-4) - price) / 1e-4 + (bumped(book, *market.rate, 1e-4) - price) / 1e-4;
}

double cpuSeconds() { return double(std::clock()) / CLOCKS_PER_SEC; }

int printRate(const std::string& product, double seconds) {
    Market market;
    std::mt19937 random(1);
    std::uniform_real_distribution<> strike(90, 110), barrier(60, 80), vol(0.245, 0.255);
    std::uniform_int_distribution<> weeks(8, 90);
    std::normal_distribution<> move(0, 1e-4);
    auto engine = engineFor(product, market);
    Book book(product == "shout" ? 5 : 200);
    for (auto& option : book) {
        double level = strike(random);
        int days = 7 * weeks(random);
        option = put(product, level, days, barrier(random));
        option->setPricingEngine(engine);
    }
    double checksum = measures(product, book, market), start = cpuSeconds(), done = 0;
    for (; cpuSeconds() - start < seconds; done += book.size()) {
        if (product == "american-vol") market.vol->setValue(vol(random));
        market.spot->setValue(market.spot->value() * (1 + move(random)));
        checksum += measures(product, book, market);
    }
    std::printf("%g\n", done / (cpuSeconds() - start));
    return std::isfinite(checksum) ? 0 : 1;
}

// A sloping curve and a skewed surface, each moved in parallel by so much.
shared_ptr<GeneralizedBlackScholesProcess> deskProcess(const shared_ptr<SimpleQuote>& spot, double vol, double rate) {
    std::vector<Date> pillars{today, today + 30, today + 91, today + 182, today + 365, today + 730, today + 1826};
    std::vector<Rate> rates{0.043, 0.043, 0.0425, 0.041, 0.039, 0.037, 0.0375};
    for (auto& each : rates) each += rate;
    std::vector<Date> expiries;
    for (int days : {18, 46, 81, 109, 200, 291, 382, 564, 746, 1110}) expiries.push_back(today + days);
    std::vector<Real> strikes;
    for (int i = -7; i <= 5; i++) strikes.push_back(100 * std::exp(0.1 * i));
    Matrix vols(strikes.size(), expiries.size());
    for (Size i = 0; i < strikes.size(); i++) {
        for (Size j = 0; j < expiries.size(); j++) {
            double t = (expiries[j] - today) / 365.0, money = 0.075 * t;
            double k = 0.85 * std::log(strikes[i] / 100) / std::sqrt(money * (1 + money));
            vols[i][j] = std::sqrt(money / 2 * (1 - 0.55 * k + std::sqrt(k * k - 1.1 * k + 1)) / t) + vol;
        }
    }
    return ext::make_shared<BlackScholesProcess>(
        Handle<Quote>(spot), Handle<YieldTermStructure>(ext::make_shared<ZeroCurve>(pillars, rates, Actual365Fixed())),
        Handle<BlackVolTermStructure>(
            ext::make_shared<BlackVarianceSurface>(today, NullCalendar(), expiries, strikes, vols, Actual365Fixed())));
}

// Americans with quarterly cash dividends on a grid of 100 by 100. One solve gives delta, gamma and theta.
int printDeskRate(double seconds) {
    auto spot = ext::make_shared<SimpleQuote>(100.0);
    std::vector<shared_ptr<PricingEngine>> engines;
    for (const auto& process : {deskProcess(spot, 0, 0), deskProcess(spot, 1e-4, 0), deskProcess(spot, 0, 1e-4)}) {
        engines.push_back(ext::make_shared<FdBlackScholesVanillaEngine>(process, 100, 100));
    }
    std::mt19937 random(1);
    std::uniform_real_distribution<> strike(85, 115);
    std::uniform_int_distribution<> weeks(2, 100);
    std::normal_distribution<> move(0, 1e-4);
    std::vector<Book> books(engines.size());
    for (int i = 0; i < 50; i++) {
        Date expiry = today + 4 + 7 * weeks(random);
        auto payoff = ext::make_shared<PlainVanillaPayoff>(i % 2 ? Option::Put : Option::Call, strike(random));
        std::vector<Date> exDates;
        for (Date date = today + 45; date < expiry; date += 91) exDates.push_back(date);
        for (Size k = 0; k < engines.size(); k++) {
            books[k].push_back(ext::make_shared<DividendVanillaOption>(payoff, ext::make_shared<AmericanExercise>(today, expiry),
                                                                  exDates, std::vector<Real>(exDates.size(), 0.55)));
            books[k].back()->setPricingEngine(engines[k]);
        }
    }
    double checksum = 0, start = cpuSeconds(), done = 0;
    for (; cpuSeconds() - start < seconds; done += books[0].size()) {
        spot->setValue(spot->value() * (1 + move(random)));
        for (const auto& book : books) checksum += value(book);
        for (const auto& option : books[0]) checksum += option->delta() + option->gamma() + option->theta();
    }
    std::printf("%g\n", done / (cpuSeconds() - start));
    return std::isfinite(checksum) ? 0 : 1;
}

int printPrices(double strike, int days) {
    Market market;
    auto option = put("american", strike, days, 0);
    for (const auto& scheme : {QdFpAmericanEngine::fastScheme(), QdFpAmericanEngine::highPrecisionScheme()}) {
        option->setPricingEngine(ext::make_shared<QdFpAmericanEngine>(market.process, scheme));
        std::printf("%.12f ", option->NPV());
    }
    return 0;
}

}  // namespace

int main(int count, char** arguments) {
    Settings::instance().evaluationDate() = today;
    if (count == 4 && std::string(arguments[1]) == "prices") {
        return printPrices(std::stod(arguments[2]), std::stoi(arguments[3]));
    }
    if (count == 3 && std::string(arguments[1]) == "desk-american") return printDeskRate(std::stod(arguments[2]));
    if (count == 3) return printRate(arguments[1], std::stod(arguments[2]));
    std::fputs("usage: peer PRODUCT SECONDS, or peer prices STRIKE DAYS\n", stderr);
    return 2;
}
