// The peer: QuantLib repricing a book of puts on every spot tick, each with a price and five Greeks.
//
//   peer european|barrier|american|american-vol|shout SECONDS   prints valuations in a CPU second
//   peer prices STRIKE DAYS                                     prints an American put by the fast and the precise scheme
//
// It gets the cheapest honest route: instruments and engines are built once, vega and rho are one-sided, and theta
// comes from the Black-Scholes equation where the engine has none.
#include <ql/exercise.hpp>
#include <ql/instruments/barrieroption.hpp>
#include <ql/instruments/vanillaoption.hpp>
#include <ql/pricingengines/barrier/analyticbarrierengine.hpp>
#include <ql/pricingengines/vanilla/analyticeuropeanengine.hpp>
#include <ql/pricingengines/vanilla/fdblackscholesshoutengine.hpp>
#include <ql/pricingengines/vanilla/qdfpamericanengine.hpp>
#include <ql/quotes/simplequote.hpp>
#include <ql/termstructures/volatility/equityfx/blackconstantvol.hpp>
#include <ql/termstructures/yield/flatforward.hpp>
#include <ql/time/calendars/nullcalendar.hpp>
#include <ql/time/daycounters/actual365fixed.hpp>

#include <cmath>
#include <cstdio>
#include <ctime>
#include <random>
#include <string>
#include <vector>

using namespace QuantLib;
using ext::make_shared;
using ext::shared_ptr;

namespace {

const Date today(1, June, 2026);
const double yield = 0.01;

struct Market {
    shared_ptr<SimpleQuote> spot = make_shared<SimpleQuote>(100.0);
    shared_ptr<SimpleQuote> vol = make_shared<SimpleQuote>(0.25);
    shared_ptr<SimpleQuote> rate = make_shared<SimpleQuote>(0.04);
    shared_ptr<GeneralizedBlackScholesProcess> process = make_shared<BlackScholesMertonProcess>(
        Handle<Quote>(spot),
        Handle<YieldTermStructure>(make_shared<FlatForward>(today, yield, Actual365Fixed())),
        Handle<YieldTermStructure>(make_shared<FlatForward>(today, Handle<Quote>(rate), Actual365Fixed())),
        Handle<BlackVolTermStructure>(
            make_shared<BlackConstantVol>(today, NullCalendar(), Handle<Quote>(vol), Actual365Fixed())));
};

using Book = std::vector<shared_ptr<OneAssetOption>>;

shared_ptr<PricingEngine> engineFor(const std::string& product, const Market& market) {
    if (product == "european") return make_shared<AnalyticEuropeanEngine>(market.process);
    if (product == "barrier") return make_shared<AnalyticBarrierEngine>(market.process);
    if (product == "shout") return make_shared<FdBlackScholesShoutEngine>(market.process, 200, 400);
    return make_shared<QdFpAmericanEngine>(market.process, QdFpAmericanEngine::fastScheme());
}

shared_ptr<OneAssetOption> put(const std::string& product, double strike, int days, double barrier) {
    auto payoff = make_shared<PlainVanillaPayoff>(Option::Put, strike);
    auto atExpiry = make_shared<EuropeanExercise>(today + days);
    if (product == "european") return make_shared<VanillaOption>(payoff, atExpiry);
    if (product == "barrier") return make_shared<BarrierOption>(Barrier::DownOut, barrier, 0.0, payoff, atExpiry);
    return make_shared<VanillaOption>(payoff, make_shared<AmericanExercise>(today, today + days));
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

int printPrices(double strike, int days) {
    Market market;
    auto option = put("american", strike, days, 0);
    for (const auto& scheme : {QdFpAmericanEngine::fastScheme(), QdFpAmericanEngine::highPrecisionScheme()}) {
        option->setPricingEngine(make_shared<QdFpAmericanEngine>(market.process, scheme));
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
    if (count == 3) return printRate(arguments[1], std::stod(arguments[2]));
    std::fputs("usage: peer PRODUCT SECONDS, or peer prices STRIKE DAYS\n", stderr);
    return 2;
}
