package dev.pawl.pricing.live;

import dev.pawl.domain.time.Years;
import dev.pawl.pricing.Result;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.SingleAssetClaim;
import dev.pawl.pricing.engine.Measures;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.simd.EuropeanColumns;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Some units of a claim that is not a portfolio, and how it was last priced. */
final class Leg {
    final Position position;
    final Claim claim;

    /** Per unit of the position. */
    final double units;

    /** Those that the sheet holds in all. */
    final double held;

    /** If it is a European, what it has prepared for the kernel and from which origin; see {@link Europeans}. */
    EuropeanColumns.@Nullable Terms terms;

    @Nullable
    Object termsOrigin;

    /** Its row in the kernel's columns, or -1. */
    int row = -1;

    /** In seconds since the epoch. */
    final double notBefore;

    private @Nullable Tile tile;

    /** Kept so that a spot that sits on the edge between two does not cause a search on every tick. */
    private @Nullable Tile previous;

    /** A search for a tile that was cut short. */
    private @Nullable Surveyor unfinished;

    /** Present if it was last priced without its tile. */
    private @Nullable Direct direct;

    /** {@code measures} repeat a price and Greeks on one underlying in the form that is quick to add up. */
    private record Direct(
            Market market, Result result, @Nullable Measures measures) {
        Direct(Market market, Result result) {
            this(market, result, result instanceof Result.Priced priced ? Tally.measures(priced.estimate()) : null);
        }
    }

    Leg(Position position, Claim claim, double units) {
        this.position = position;
        this.claim = claim;
        this.units = units;
        held = units * position.quantity();
        notBefore = Scene.seconds(position.notBefore());
    }

    /** Prices it with no cache, unless that has been done in this market. Returns false if it was not allowed to. */
    boolean priceAfresh(Market market, BooleanSupplier maySolve) {
        return priceDirectly(market, maySolve, () -> null);
    }

    /** Makes ready to be read in this scene. Returns false if it was not allowed to finish, and can then be resumed. */
    boolean prepare(Scene common, Solves solves, BooleanSupplier maySolve) {
        if (isPricedIn(common.market)) {
            return true;
        }
        Scene scene = own(common);
        Regime regime = scene.regime;
        if (regime == null
                || !(claim instanceof SingleAssetClaim single)
                || !Surveyor.isCacheable(single, regime, scene.spot)) {
            return priceAfresh(common.market, maySolve);
        }
        if (scene.age <= Grade.OLDEST_YOUTH) {
            Method method = Method.of(single, position.valuer(), scene.market);
            if (method == null || scene.age <= method.grade().youth()) {
                return priceDirectly(
                        common.market,
                        maySolve,
                        () -> method == null ? null : method.fromSharedSlice(single, scene, solves));
            }
        }
        if (tile == null || !tile.holds(scene)) {
            Tile found = previous != null && previous.holds(scene)
                    ? previous
                    : survey(single, scene, regime, solves, maySolve);
            if (found == null) {
                return false;
            }
            previous = tile;
            tile = found;
        }
        if (!tile.serves(scene)) {
            return priceDirectly(common.market, maySolve, () -> {
                Method method = Method.of(single, position.valuer(), scene.market);
                return method == null ? null : method.fromSharedSlice(single, scene, solves);
            });
        }
        direct = null;
        return true;
    }

    /** Once it has been priced or prepared. */
    boolean hasPrice() {
        return direct == null || direct.result instanceof Result.Priced;
    }

    /** Adds all the units held. It must have a price. */
    void addTo(Tally tally, Scene common) {
        if (direct == null) {
            Objects.requireNonNull(tile).addTo(tally, own(common), held);
        } else {
            tally.add(held, Objects.requireNonNull(direct.measures));
        }
    }

    /** The tile that it is read from, unless it is priced directly or at a later time than the scene's. */
    @Nullable
    Tile tileIn(Scene common) {
        return direct == null && notBefore <= common.seconds ? tile : null;
    }

    boolean isDirect() {
        return direct != null;
    }

    /** Its result, if it was not read from a tile or the kernel. */
    Result directResult() {
        return Objects.requireNonNull(direct).result;
    }

    Result result(Scene common, String symbol) {
        return direct != null ? direct.result : Objects.requireNonNull(tile).result(own(common), symbol);
    }

    private Scene own(Scene common) {
        return notBefore <= common.seconds ? common : common.at(position.notBefore());
    }

    private @Nullable Tile survey(
            SingleAssetClaim single, Scene scene, Regime regime, Solves solves, BooleanSupplier maySolve) {
        Surveyor surveyor = unfinished != null && unfinished.isFor(scene)
                ? unfinished
                : new Surveyor(single, position.valuer(), scene, regime, solves);
        Tile found = null;
        while (found == null && maySolve.getAsBoolean()) {
            found = surveyor.advance();
        }
        unfinished = found == null ? surveyor : null;
        return found;
    }

    private boolean isPricedIn(Market market) {
        return direct != null && Objects.equals(direct.market, market);
    }

    /** {@code shared} gives a result from a solve that other trades share, if there is one. */
    private boolean priceDirectly(Market market, BooleanSupplier maySolve, Supplier<@Nullable Result> shared) {
        if (isPricedIn(market)) {
            return true;
        }
        if (!maySolve.getAsBoolean()) {
            return false;
        }
        Result result = shared.get();
        if (result == null) {
            result = position.valuer().value(claim, market.at(Years.later(market.now(), position.notBefore())));
        }
        direct = new Direct(market, result);
        return true;
    }
}
