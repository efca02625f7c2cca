package dev.pawl.pricing.analytic;

import dev.pawl.pricing.claim.American;
import dev.pawl.pricing.claim.AverageOption;
import dev.pawl.pricing.claim.ChooserOption;
import dev.pawl.pricing.claim.CliquetPeriods;
import dev.pawl.pricing.claim.CompoundOption;
import dev.pawl.pricing.claim.ContinuousBarrier;
import dev.pawl.pricing.claim.ContinuousLookback;
import dev.pawl.pricing.claim.Digital;
import dev.pawl.pricing.claim.DoubleKnockOut;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.claim.ForwardStartOption;
import dev.pawl.pricing.claim.OneTouch;
import dev.pawl.pricing.claim.PowerOption;
import dev.pawl.pricing.claim.RainbowOption;
import dev.pawl.pricing.claim.VariancePeriods;
import dev.pawl.pricing.engine.Engine;
import dev.pawl.pricing.engine.EngineType;
import dev.pawl.pricing.engine.WorkEstimate;
import dev.pawl.pricing.model.Dupire;
import dev.pawl.pricing.model.Heston;
import dev.pawl.pricing.model.StochasticLocalVol;

/** Registers the closed-form engine and the approximations. */
public final class AnalyticEngines {
    /** The closed forms. */
    public static final Engine EXACT = new Engine()
            .costing(WorkEstimate::ofFormula)
            .under(Dupire.class, SmileFormula.ENGINE)
            .under(StochasticLocalVol.class, SmileFormula.ENGINE)
            .under(Heston.class, HestonFormula.ENGINE)
            .with(European.class, new EuropeanFormula())
            .with(American.class, new AmericanAsEuropean())
            .with(ContinuousBarrier.class, new BarrierFormula())
            .with(OneTouch.class, new TouchFormula())
            .with(DoubleKnockOut.class, new DoubleBarrierFormula())
            .with(AverageOption.class, new AverageFormula())
            .with(ForwardStartOption.class, new ForwardStartFormula())
            .with(CliquetPeriods.class, new CliquetFormula())
            .with(ContinuousLookback.class, new LookbackFormula())
            .with(CompoundOption.class, new CompoundFormula())
            .with(ChooserOption.class, new ChooserFormula())
            .with(Digital.class, new DigitalFormula())
            .with(PowerOption.class, new PowerFormula())
            .with(VariancePeriods.class, new VarianceFormula())
            .with(RainbowOption.class, new RainbowFormula());

    public static final EngineType TYPE =
            new EngineType("analytic", "closed forms, with exact Greeks", null, settings -> EXACT);

    private AnalyticEngines() {}
}
