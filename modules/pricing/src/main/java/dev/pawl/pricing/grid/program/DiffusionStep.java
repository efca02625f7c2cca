package dev.pawl.pricing.grid.program;

/**
 * One step back in time of the pricing equation on a {@link LogGrid}, whose two ends keep their values. It is of fourth order in space, by compact differences, and in time, by the restricted Padé approximation of Nørsett (1974). That takes four solves with one matrix, and damps the jumps that each date leaves. Not thread-safe.
 */
final class DiffusionStep {
    /** The exponential of z is about w (L0 + L1 (1 - w) + L2 (1 - w)² + L3 (1 - w)³), with w = 1 / (1 - z / ROOT) and Laguerre's polynomials at a root of the fourth. */
    private static final double ROOT = 4.536620296921128;

    private static final double[] LAGUERRE = {
        1, 1 - ROOT, 1 - 2 * ROOT + ROOT * ROOT / 2, 1 - 3 * ROOT + 1.5 * ROOT * ROOT - ROOT * ROOT * ROOT / 6
    };

    private static final double TWELFTH = 1.0 / 12;

    private final int size;
    private final double h;

    /** The right side's three diagonals, each over the row's pivot, and the two factors of the left side. */
    private final double[] below;

    private final double[] middle;
    private final double[] above;
    private final double[] down;
    private final double[] up;
    private final double[][] terms;
    private final double[][] solved;

    DiffusionStep(LogGrid grid) {
        size = grid.size;
        h = grid.spacing;
        below = new double[size];
        middle = new double[size];
        above = new double[size];
        down = new double[size];
        up = new double[size];
        terms = new double[2][size];
        solved = new double[2][size];
    }

    /**
     * Sets the step's coefficients.
     *
     * @param variances of the log spot at each node
     * @param growth the log of the spot's expected growth against the nodes
     * @param interest minus the log of the discount factor
     */
    void set(double[] variances, double growth, double interest) {
        // Where drift outweighs diffusion, the latter is raised to keep the scheme stable.
        double least = Math.max(Math.abs(growth) * h, 1e-18);
        double here = 2 / Math.max(variances[0], least);
        double next = 2 / Math.max(variances[1], least);
        double perSquare = 1 / (h * h * ROOT);
        double perWidth = 1 / (2 * h * ROOT);
        double grown = 1 + interest / ROOT;
        for (int i = 1; i < size - 1; i++) {
            double last = here;
            here = next;
            next = 2 / (variances[i + 1] < least ? least : variances[i + 1]);
            double p = growth * here - 1;
            double slope = growth == 0 ? 0 : Math.max(-1, Math.min(growth * (next - last) * h / 2, 1));
            double second = (1 + (h * h * p * p + 2 * slope) * TWELFTH) * perSquare;
            double first = (p + (p * slope + growth * (next - 2 * here + last)) * TWELFTH) * perWidth;
            double massBelow = (1 - p * h / 2) * TWELFTH * last;
            double massMiddle = 10.0 / 12 * here;
            double massAbove = (1 + p * h / 2) * TWELFTH * next;
            double left = second - first - grown * massBelow;
            double perPivot = 1 / (grown * massMiddle + 2 * second - left * up[i - 1]);
            below[i] = massBelow * perPivot;
            middle[i] = massMiddle * perPivot;
            above[i] = massAbove * perPivot;
            down[i] = left * perPivot;
            up[i] = (second + first - grown * massAbove) * perPivot;
        }
    }

    /** Steps each function back. They go in pairs, since a solve's arithmetic waits on itself and leaves room for a second. */
    void apply(double[][] functions) {
        for (int f = 0; f < functions.length; f += 2) {
            int count = Math.min(2, functions.length - f);
            solve(functions[f], functions[f + count - 1], terms[0], terms[1]);
            for (int k = 0; k < count; k++) {
                System.arraycopy(terms[k], 0, functions[f + k], 0, size);
            }
            for (int n = 1; n < LAGUERRE.length; n++) {
                solve(terms[0], terms[1], solved[0], solved[1]);
                for (int k = 0; k < count; k++) {
                    addTerm(LAGUERRE[n], terms[k], solved[k], functions[f + k]);
                }
            }
        }
    }

    private static void addTerm(double weight, double[] term, double[] solved, double[] sum) {
        for (int i = 0; i < sum.length; i++) {
            term[i] -= solved[i];
            sum[i] += weight * term[i];
        }
    }

    private void solve(double[] one, double[] other, double[] oneOut, double[] otherOut) {
        double a = one[0];
        double b = other[0];
        oneOut[0] = a;
        otherOut[0] = b;
        for (int i = 1; i < size - 1; i++) {
            a = below[i] * one[i - 1] + middle[i] * one[i] + above[i] * one[i + 1] + down[i] * a;
            b = below[i] * other[i - 1] + middle[i] * other[i] + above[i] * other[i + 1] + down[i] * b;
            oneOut[i] = a;
            otherOut[i] = b;
        }
        a = one[size - 1];
        b = other[size - 1];
        oneOut[size - 1] = a;
        otherOut[size - 1] = b;
        for (int i = size - 2; i > 0; i--) {
            a = oneOut[i] + up[i] * a;
            b = otherOut[i] + up[i] * b;
            oneOut[i] = a;
            otherOut[i] = b;
        }
    }
}
