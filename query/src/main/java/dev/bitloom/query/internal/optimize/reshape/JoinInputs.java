package dev.bitloom.query.internal.optimize.reshape;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.optimize.runtime.PlanEstimates;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.PlanTree;
import java.util.BitSet;
import java.util.List;

/** The inputs of a join, and where the columns of each lie among those that its condition sees. */
final class JoinInputs {
    private final List<Plan> inputs;
    private final int[] starts;

    private JoinInputs(List<Plan> inputs) {
        this.inputs = inputs;
        starts = new int[inputs.size() + 1];
        for (int i = 0; i < inputs.size(); i++) {
            starts[i + 1] = starts[i] + inputs.get(i).types().size();
        }
    }

    static JoinInputs of(Plan join) {
        return new JoinInputs(PlanTree.inputs(join));
    }

    int size() {
        return inputs.size();
    }

    Plan get(int input) {
        return inputs.get(input);
    }

    int start(int input) {
        return starts[input];
    }

    int end(int input) {
        return starts[input + 1];
    }

    int width() {
        return starts[inputs.size()];
    }

    int owner(int column) {
        int input = 0;
        while (end(input) <= column) {
            input++;
        }
        return input;
    }

    /** The inputs that an expression reads. */
    BitSet owners(Expr expr) {
        BitSet owners = new BitSet();
        expr.columns().stream().forEach(column -> owners.set(owner(column)));
        return owners;
    }

    BitSet columns(BitSet chosen) {
        BitSet columns = new BitSet();
        chosen.stream().forEach(input -> columns.set(start(input), end(input)));
        return columns;
    }

    /** The input with the most rows. */
    int largest(PlanEstimates estimates) {
        int largest = 0;
        for (int i = 1; i < size(); i++) {
            largest = estimates.rows(get(i)) > estimates.rows(get(largest)) ? i : largest;
        }
        return largest;
    }
}
