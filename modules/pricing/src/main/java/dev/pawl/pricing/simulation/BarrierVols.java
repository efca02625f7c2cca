package dev.pawl.pricing.simulation;

import dev.pawl.pricing.claim.ProgrammedClaim;
import dev.pawl.pricing.model.Model;
import java.util.List;

/** The vols at a claim's barriers, by which a thinned program shifts them. */
final class BarrierVols {
    private BarrierVols() {}

    /** By underlying, its barrier; or its spot, if the claim names none. */
    static double[] barriers(ProgrammedClaim claim, List<Model> models) {
        double[] levels = models.stream().mapToDouble(Model::spot).toArray();
        claim.openBarriers()
                .forEach(barrier -> levels[claim.underlyings().indexOf(barrier.symbol())] = barrier.level());
        return levels;
    }

    /** The spot's vol while it is at a level, over the later half of so many years. Earlier it is seldom there. */
    static double volAt(double level, Model model, double years) {
        double[] variance = new double[1];
        model.dynamics().frozenAt(model).variances(model, years / 2, years, new double[] {1}, level, variance);
        return Math.sqrt(2 * variance[0] / years);
    }
}
