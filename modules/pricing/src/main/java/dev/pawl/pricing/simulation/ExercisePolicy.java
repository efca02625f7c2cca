package dev.pawl.pricing.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * When to exercise, learnt backwards from a sample of paths by regressing what holding on went on to pay: Longstaff and
 * Schwartz (2001), "Valuing American options by simulation: a simple least-squares approach".
 */
final class ExercisePolicy {
    /** For each chance but the last, by regime. A regime that the sample never had in the money is held. */
    private final List<Map<Integer, Regression>> fits = new ArrayList<>();

    ExercisePolicy(List<Chance> sample, Basis basis, int degree) {
        double[] paid = sample.get(sample.size() - 1).pays.clone();
        for (int c = sample.size() - 2; c >= 0; c--) {
            Chance chance = sample.get(c);
            Map<Integer, Regression> byRegime = new TreeMap<>();
            for (int regime = Arrays.stream(chance.regime).max().orElseThrow(); regime >= 0; regime--) {
                int[] paths = chance.candidates(regime, p -> true);
                if (paths.length > 0) {
                    double[][] state = chance.stateOf(paths);
                    double[] later =
                            Arrays.stream(paths).mapToDouble(p -> paid[p]).toArray();
                    Regression fit = new Regression(basis, degree, state, later);
                    byRegime.put(regime, fit);
                    double[] held = fit.predict(state, paths.length);
                    for (int i = 0; i < paths.length; i++) {
                        paid[paths[i]] = chance.pays[paths[i]] > held[i] ? chance.pays[paths[i]] : later[i];
                    }
                }
            }
            fits.add(byRegime);
        }
        Collections.reverse(fits);
    }

    /** Fills {@code taken} with the index of the chance at which each path exercises, or of the last. */
    void decide(List<Chance> chances, int[] taken) {
        int last = chances.size() - 1;
        Arrays.fill(taken, last);
        for (int c = 0; c < last; c++) {
            Chance chance = chances.get(c);
            for (Map.Entry<Integer, Regression> fit : fits.get(c).entrySet()) {
                int[] paths = chance.candidates(fit.getKey(), p -> taken[p] == last);
                double[] held = fit.getValue().predict(chance.stateOf(paths), paths.length);
                for (int i = 0; i < paths.length; i++) {
                    taken[paths[i]] = chance.pays[paths[i]] > held[i] ? c : last;
                }
            }
        }
    }
}
