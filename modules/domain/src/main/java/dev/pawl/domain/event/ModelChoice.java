package dev.pawl.domain.event;

import dev.pawl.domain.Check;
import dev.pawl.domain.Default;
import dev.pawl.domain.FieldName;
import dev.pawl.domain.market.ModelName;
import dev.pawl.domain.time.Moment;
import java.time.Instant;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the model of an underlying's trades. Heston's five parameters are given together, or else fitted to the
 * surface.
 *
 * @param v0 the variance now
 * @param kappa the rate, per year, at which the variance reverts
 * @param theta the variance that it reverts to
 * @param xi the vol of variance
 * @param rho the correlation of the spot with its variance
 * @param mixing for {@code slv}, the share of {@code xi} that is used; 0 is local vol
 */
@FieldName("model")
public record ModelChoice(
        Moment time,
        @Nullable String id,
        String symbol,
        ModelName name,
        @Nullable Double v0,
        @Nullable Double kappa,
        @Nullable Double theta,
        @Nullable Double xi,
        @Nullable Double rho,
        @Default("1") double mixing)
        implements SymbolEvent {
    public ModelChoice {
        Check.name(symbol, "symbol");
        long given =
                Stream.of(v0, kappa, theta, xi, rho).filter(Objects::nonNull).count();
        Check.that(
                given == 0 || name == ModelName.HESTON || name == ModelName.SLV,
                "name",
                name.text() + " takes none of v0, kappa, theta, xi and rho");
        Check.that(
                given == 0 || given == 5,
                "",
                "give all of v0, kappa, theta, xi and rho, or none to have them fitted to the surface");
        checkHeston(v0, kappa, theta, xi, rho);
        checkRange(mixing, "mixing", 0, 1, "a share of xi");
        Check.that(mixing == 1 || name == ModelName.SLV, "mixing", "applies only to slv");
    }

    /** A model with no parameters given. */
    public static ModelChoice of(Instant time, String symbol, ModelName name) {
        return new ModelChoice(new Moment.Exact(time), null, symbol, name, null, null, null, null, null, 1);
    }

    /** Refuses any that is given and makes no sense. Internal. */
    public static void checkHeston(
            @Nullable Double v0,
            @Nullable Double kappa,
            @Nullable Double theta,
            @Nullable Double xi,
            @Nullable Double rho) {
        checkRange(v0, "v0", 0, 25, "a variance, such as 0.04 for a vol of 20%");
        checkRange(theta, "theta", 0, 25, "a variance, such as 0.04 for a vol of 20%");
        checkRange(kappa, "kappa", 0, 1000, "a rate of reversion per year");
        checkRange(xi, "xi", 0, 50, "a vol of variance");
        checkRange(rho, "rho", -1, 1, "a correlation");
    }

    private static void checkRange(@Nullable Double value, String field, int low, int high, String meaning) {
        Check.that(
                value == null || (value >= low && value <= high),
                field,
                "is " + meaning + ", and must be from " + low + " to " + high + ", but is " + value);
    }
}
