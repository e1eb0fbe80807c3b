package dev.bitloom.query.internal.bind;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.plan.Deferred;
import dev.bitloom.query.internal.plan.Plan;
import dev.bitloom.query.internal.plan.WindowCall;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Takes the calls with OVER out of a select list, into steps before it: one for each partitioning and order. */
final class WindowSteps {
    private record Over(WindowCall window, List<Expr> keys) {}

    private WindowSteps() {}

    /** Returns the input with the steps, and changes the items to read their results. */
    static Plan extract(Plan input, List<Expr> items) {
        List<Expr> calls = Deferred.find(items, WindowCall.class);
        if (calls.isEmpty()) {
            return input;
        }
        Map<Over, List<Expr>> alike = new LinkedHashMap<>();
        for (Expr call : calls) {
            Over over = new Over(
                    (WindowCall) call.symbol(),
                    call.arguments().subList(0, call.arguments().size() - 1));
            alike.computeIfAbsent(over, _ -> new ArrayList<>()).add(call);
        }
        Plan plan = input;
        Map<Expr, Expr> results = new HashMap<>();
        int width = input.types().size();
        for (Map.Entry<Over, List<Expr>> step : alike.entrySet()) {
            WindowCall window = step.getKey().window;
            List<Expr> keys = step.getKey().keys;
            plan = new Plan.Window(
                    plan,
                    keys.subList(0, window.partitionKeys()),
                    keys.subList(window.partitionKeys(), keys.size()),
                    window.directions(),
                    step.getValue().stream()
                            .map(call -> call.arguments().getLast())
                            .toList(),
                    Long.MAX_VALUE);
            for (Expr call : step.getValue()) {
                results.put(call, Expr.column(width++, call.type()));
            }
        }
        items.replaceAll(item -> item.replace(node -> node.hasDeferred() ? results.get(node) : node));
        return plan;
    }
}
