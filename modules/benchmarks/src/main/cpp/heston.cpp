// The peer under Heston's model. Each mode prints jobs in a CPU second, and then what its last job found.
//
//   heston european SECONDS POINTS          200 puts over 10 expiries, each with five Greeks by bumps; prints the prices
//   heston american|barrier SECONDS STEPS   one price on a grid of STEPS times, 2 STEPS spots and STEPS / 2 variances
//   heston calibrate SECONDS QUOTE...       a fit to the spot and then days, rate, strike and vol for each quote;
//                                           prints the sum of squared errors in vol points
#include <ql/exercise.hpp>
#include <ql/instruments/barrieroption.hpp>
#include <ql/instruments/vanillaoption.hpp>
#include <ql/math/optimization/levenbergmarquardt.hpp>
#include <ql/models/equity/hestonmodelhelper.hpp>
#include <ql/pricingengines/barrier/fdhestonbarrierengine.hpp>
#include <ql/pricingengines/vanilla/analytichestonengine.hpp>
#include <ql/pricingengines/vanilla/fdhestonvanillaengine.hpp>
#include <ql/quotes/simplequote.hpp>
#include <ql/termstructures/yield/flatforward.hpp>
#include <ql/termstructures/yield/zerocurve.hpp>
#include <ql/time/calendars/nullcalendar.hpp>
#include <ql/time/daycounters/actual365fixed.hpp>

#include <cmath>
#include <cstdio>
#include <ctime>
#include <functional>
#include <string>
#include <vector>

using namespace QuantLib;
using ext::make_shared;
using ext::shared_ptr;
using Numbers = std::vector<double>;

namespace {

const Date today(1, June, 2026);

Handle<YieldTermStructure> flat(double rate) {
    return Handle<YieldTermStructure>(make_shared<FlatForward>(today, rate, Actual365Fixed()));
}

// The market of HestonRun, with its spot, vols or rate moved.
shared_ptr<HestonModel> model(double spot = 100, double vol = 0, double rate = 0) {
    return make_shared<HestonModel>(make_shared<HestonProcess>(
        flat(0.04 + rate), flat(0.01), Handle<Quote>(make_shared<SimpleQuote>(spot)), std::pow(0.22 + vol, 2), 2.0,
        std::pow(0.26 + vol, 2), 0.6, -0.65));
}

int timed(double seconds, const std::function<Numbers()>& job) {
    Numbers found;
    double start = std::clock(), done = 0;
    for (; std::clock() - start < seconds * CLOCKS_PER_SEC; done++) found = job();
    std::printf("%g", done * CLOCKS_PER_SEC / (std::clock() - start));
    for (double each : found) std::printf(" %.12f", each);
    return 0;
}

// Vega and rho are one-sided, and theta is left out.
int europeans(double seconds, int points) {
    std::vector<std::vector<shared_ptr<VanillaOption>>> books;
    for (const auto& each : {model(), model(100.1), model(99.9), model(100, 1e-4), model(100, 0, 1e-4)}) {
        auto engine = make_shared<AnalyticHestonEngine>(each, Size(points));
        books.emplace_back();
        for (int i = 0; i < 200; i++) {
            books.back().push_back(make_shared<VanillaOption>(make_shared<PlainVanillaPayoff>(Option::Put, 80 + 2 * (i % 20)),
                                                              make_shared<EuropeanExercise>(today + 70 * (1 + i / 20))));
            books.back().back()->setPricingEngine(engine);
        }
    }
    return timed(seconds, [&] {
        for (const auto& book : books) {
            for (const auto& option : book) option->recalculate();
        }
        Numbers prices;
        for (const auto& option : books[0]) prices.push_back(option->NPV());
        return prices;
    });
}

int grid(const std::string& product, double seconds, int steps) {
    auto payoff = make_shared<PlainVanillaPayoff>(Option::Put, 105);
    shared_ptr<Instrument> option;
    if (product == "american") {
        option = make_shared<VanillaOption>(payoff, make_shared<AmericanExercise>(today, today + 365));
        option->setPricingEngine(make_shared<FdHestonVanillaEngine>(model(), steps, 2 * steps, steps / 2));
    } else {
        option = make_shared<BarrierOption>(Barrier::DownOut, 75.0, 0.0, payoff, make_shared<EuropeanExercise>(today + 365));
        option->setPricingEngine(make_shared<FdHestonBarrierEngine>(model(), steps, 2 * steps, steps / 2));
    }
    return timed(seconds, [&] {
        option->recalculate();
        return Numbers{option->NPV()};
    });
}

int calibrate(double seconds, const Numbers& given) {
    std::vector<Date> dates{today};
    Numbers rates{given[2]};
    for (Size i = 1; i < given.size(); i += 4) {
        if (today + int(given[i]) > dates.back()) dates.push_back(today + int(given[i])), rates.push_back(given[i + 1]);
    }
    Handle<YieldTermStructure> curve(ext::make_shared<ZeroCurve>(dates, rates, Actual365Fixed()));
    Handle<Quote> spot(make_shared<SimpleQuote>(given[0]));
    return timed(seconds, [&] {
        auto fitted = make_shared<HestonModel>(make_shared<HestonProcess>(curve, flat(0), spot, 0.1, 1.0, 0.1, 0.5, -0.5));
        auto engine = make_shared<AnalyticHestonEngine>(fitted, Size(64));
        std::vector<shared_ptr<CalibrationHelper>> quotes;
        for (Size i = 1; i < given.size(); i += 4) {
            auto quote = make_shared<HestonModelHelper>(Period(int(given[i]), Days), NullCalendar(), spot, given[i + 2],
                                                        Handle<Quote>(make_shared<SimpleQuote>(given[i + 3])), curve, flat(0),
                                                        BlackCalibrationHelper::ImpliedVolError);
            quote->setPricingEngine(engine);
            quotes.push_back(quote);
        }
        LevenbergMarquardt search(1e-8, 1e-8, 1e-8);
        fitted->calibrate(quotes, search, EndCriteria(400, 40, 1e-8, 1e-8, 1e-8));
        double squares = 0;
        for (const auto& quote : quotes) squares += std::pow(100 * quote->calibrationError(), 2);
        return Numbers{squares};
    });
}

}  // namespace

int main(int count, char** arguments) {
    Settings::instance().evaluationDate() = today;
    if (count < 4) {
        std::fputs("usage: heston MODE SECONDS NUMBER...\n", stderr);
        return 2;
    }
    std::string mode = arguments[1];
    double seconds = std::stod(arguments[2]);
    Numbers given;
    for (int i = 3; i < count; i++) given.push_back(std::stod(arguments[i]));
    if (mode == "european") return europeans(seconds, int(given[0]));
    return mode == "calibrate" ? calibrate(seconds, given) : grid(mode, seconds, int(given[0]));
}
