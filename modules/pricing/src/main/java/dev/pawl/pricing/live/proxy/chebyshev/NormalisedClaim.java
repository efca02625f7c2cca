package dev.pawl.pricing.live.proxy.chebyshev;

import dev.pawl.pricing.Boundary;
import dev.pawl.pricing.claim.SingleAssetClaim;
import dev.pawl.pricing.claim.UnitClaim;
import dev.pawl.pricing.math.PriceAndGreeks;
import dev.pawl.pricing.model.Model;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A claim rescaled so that trades that differ only in scale, symbol or date can share a solve. The trade is worth
 * {@code valueUnit} times this claim at the trade's spot over {@code spotUnit}, and at a time {@code shift} earlier.
 *
 * @param edge a spot at which the value has a kink, and so where one cell of spot must end and the next begin
 */
public record NormalisedClaim(
        SingleAssetClaim claim,
        double spotUnit,
        double valueUnit,
        Duration shift,
        @Nullable Double edge) {
    public static NormalisedClaim of(SingleAssetClaim claim) {
        UnitClaim unit = claim.perUnit().orElseGet(() -> new UnitClaim(claim, 1, 1, Duration.ZERO));
        return new NormalisedClaim(
                unit.claim(),
                unit.spotUnit(),
                unit.valueUnit(),
                unit.shift(),
                unit.claim().kink());
    }

    /** The spot that cells are counted from. */
    public double origin() {
        return edge == null ? 1 : edge;
    }

    /** The log of the trade's spot over its origin, which is the coordinate that cells use. */
    double coordinate(double logSpot) {
        return logSpot - Math.log(origin() * spotUnit);
    }

    /** The inverse of {@link #coordinate}, but in this normalised claim's units. */
    double spotAt(double place) {
        return origin() * Math.exp(place);
    }

    /** The trade's own model in this normalised claim's units, at a spot in those units. */
    public Model model(Model actual, double spot) {
        List<Model.Drop> drops = new ArrayList<>(actual.drops().size());
        for (Model.Drop drop : actual.drops()) {
            drops.add(new Model.Drop(drop.time(), drop.cash() / spotUnit, drop.fraction()));
        }
        return new Model(
                actual.now().minus(shift),
                spot,
                actual.interest(),
                actual.quotedVariance(),
                actual.yield(),
                actual.future(),
                drops,
                0,
                0,
                actual.yields(),
                actual.dynamics());
    }

    /** Converts this normalised claim's price and Greeks to the trade's units. */
    PriceAndGreeks toTradeUnits(PriceAndGreeks measures) {
        double perSpot = valueUnit / spotUnit;
        return new PriceAndGreeks(
                measures.price() * valueUnit,
                measures.delta() * perSpot,
                measures.gamma() * perSpot / spotUnit,
                measures.vega() * valueUnit,
                measures.theta() * valueUnit,
                measures.rho() * valueUnit);
    }

    /** Whether other trades could have the same normalised claim. */
    public boolean isShared() {
        return claim.underlying().isEmpty();
    }

    static @Nullable Boundary scaled(@Nullable Boundary boundary, double spotUnit) {
        return boundary == null ? null : new Boundary(boundary.low() * spotUnit, boundary.high() * spotUnit);
    }
}
