package dev.pawl.core.lifecycle;

import dev.pawl.core.market.SymbolData;
import dev.pawl.domain.Decimals;
import dev.pawl.domain.product.Product;
import dev.pawl.domain.result.StateValue;
import dev.pawl.domain.state.Fact;
import dev.pawl.domain.state.TradeFacts;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.Portfolio;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates a partly exercised position. Each exercised part is evaluated as a trade that was exercised whole, the rest
 * as one that was not, and their steps and claims are weighted by size.
 */
final class PartialExercises {
    /** As a share of the position, what rounding in corporate actions may leave over. */
    private static final double ROUNDING = 1e-12;

    private record Part(
            double size,
            List<LifecycleStep> steps,
            @Nullable Claim claim,
            Map<String, StateValue> state) {}

    private final Evaluation evaluation;
    private final List<Part> parts = new ArrayList<>();
    private @Nullable TradePendingException pending;

    private PartialExercises(Evaluation evaluation) {
        this.evaluation = evaluation;
    }

    static Optional<Claim> evaluate(Evaluation evaluation) {
        List<TradeFacts.Notice> notices = evaluation.trade.memory().notices().stream()
                .filter(notice -> notice.quantity() != null)
                .sorted(Comparator.comparing(TradeFacts.Notice::time).thenComparing(TradeFacts.Notice::sequence))
                .toList();
        return notices.isEmpty()
                ? LifecycleRules.evaluate(new RuleContext(evaluation, evaluation.trade.product(), ""))
                : new PartialExercises(evaluation).evaluate(notices);
    }

    private Optional<Claim> evaluate(List<TradeFacts.Notice> notices) {
        double whole = Math.abs(evaluation.trade.quantity());
        double left = whole;
        for (TradeFacts.Notice notice : notices) {
            double size = size(notice);
            if (size > left + ROUNDING * whole) {
                evaluation.refusalReasons.put(
                        notice.sequence(), "only " + left + " of it is left to exercise, not " + size);
                continue;
            }
            size = size > left - ROUNDING * whole ? left : size;
            Part part = part(notice, size);
            if (evaluation.accepted.contains(notice.sequence())) {
                parts.add(part);
                left = Decimals.minus(left, size);
            }
        }
        if (left > 0 || parts.isEmpty()) {
            parts.add(part(null, left));
        }
        Part rest = parts.get(parts.size() - 1);
        evaluation.state.putAll(rest.state);
        if (left < whole) {
            evaluation.state.put("exercisedQuantity", new StateValue.Decimal(Decimals.minus(whole, left)));
        }
        evaluation.steps.addAll(combined(whole));
        List<Part> live = parts.stream().filter(part -> part.claim != null).toList();
        double held = live.isEmpty()
                ? rest.size
                : live.stream().mapToDouble(Part::size).sum();
        evaluation.quantity = Math.copySign(held, evaluation.trade.quantity());
        if (pending != null) {
            throw pending;
        }
        return live.size() <= 1
                ? live.stream().findFirst().map(Part::claim)
                : Optional.of(new Portfolio(live.stream()
                        .map(part -> new Portfolio.Holding(part.size / held, Objects.requireNonNull(part.claim)))
                        .toList()));
    }

    private Part part(TradeFacts.@Nullable Notice notice, double size) {
        evaluation.part = notice;
        Claim claim = null;
        try {
            claim = LifecycleRules.evaluate(new RuleContext(evaluation, evaluation.trade.product(), ""))
                    .orElse(null);
        } catch (TradePendingException e) {
            pending = pending == null ? e : pending;
        }
        Part part = new Part(size, List.copyOf(evaluation.steps), claim, Map.copyOf(evaluation.state));
        evaluation.steps.clear();
        evaluation.state.clear();
        return part;
    }

    /** Amounts are summed as differences from the rest's, so that one which all parts share comes out unchanged. */
    private List<LifecycleStep> combined(double whole) {
        Map<LifecycleStep.Key, LifecycleStep> all = new LinkedHashMap<>();
        List<Map<LifecycleStep.Key, Double>> amounts = new ArrayList<>();
        for (Part part : parts) {
            part.steps.forEach(step -> all.putIfAbsent(step.key(), step));
            amounts.add(part.steps.stream()
                    .collect(Collectors.toMap(LifecycleStep::key, LifecycleStep::cash, Double::sum)));
        }
        List<LifecycleStep> steps = new ArrayList<>();
        for (LifecycleStep step : all.values()) {
            double base = amounts.get(parts.size() - 1).getOrDefault(step.key(), 0.0);
            double amount = base;
            for (int i = 0; i < parts.size() - 1; i++) {
                amount += parts.get(i).size / whole * (amounts.get(i).getOrDefault(step.key(), 0.0) - base);
            }
            steps.add(step.withAmount(amount));
        }
        steps.sort(Comparator.comparing(LifecycleStep::time));
        return steps;
    }

    /** The size of a partial exercise, in the units that the trade now has. */
    private double size(TradeFacts.Notice notice) {
        double size = Math.abs(Objects.requireNonNull(notice.quantity()));
        Product product = evaluation.trade.product();
        for (String symbol : product.underlyings()) {
            SymbolData data = evaluation.market.symbolData(symbol);
            int own = data.shares().basisAt(notice.time(), notice.sequence());
            int basis = evaluation.observations.basis(data);
            for (Fact.Adjustment action :
                    data.shares().adjustments().subList(Math.min(own, basis), Math.max(own, basis))) {
                double units = action.unitsOf(product, symbol);
                size = own < basis ? size * units : size / units;
            }
        }
        return size;
    }
}
