package dev.bitloom.query.internal.expr;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.Dictionary;
import dev.bitloom.internal.chunk.Scratch;
import dev.bitloom.internal.chunk.TextMatcher;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.table.DataType;

/** The entries of a dictionary as column 0, block by block. The last block ends with a null. For one thread. */
public final class DictionaryEntries extends EvaluationFrame {
    private static final int SAMPLE = 4;

    private final Dictionary dictionary;
    private final int size;
    private final FrameBuffers texts = new FrameBuffers(_ -> new Bytes());
    private final FrameBuffers heads = FrameBuffers.forHeads();
    private final Scratch scratch = new Scratch();
    private final long[] codes = new long[BLOCK];
    private int from;

    /** Entries past the given size, which the dictionary may have gained since, are left out. */
    public DictionaryEntries(Dictionary dictionary, int size) {
        this.dictionary = dictionary;
        this.size = size;
    }

    public static int blocks(int size) {
        return size / BLOCK + 1;
    }

    /** An evaluator for these frames, of a function of one string. */
    public static Evaluator compile(Expr function) {
        return compile(function, new ExprCompiler());
    }

    private static Evaluator compile(Expr function, ExprCompiler compiler) {
        return compiler.plain().compile(function.over(_ -> Expr.column(0, DataType.STRING)));
    }

    /** Whether the strings and lists that a function makes of a block of entries fit some bytes, going by the first few. */
    public static boolean blockFits(Expr function, Dictionary dictionary, long bytes) {
        if (dictionary.size() <= SAMPLE || !makesVariableSize(function)) {
            return true;
        }
        ExprCompiler compiler = new ExprCompiler();
        compile(function, compiler).evaluate(new DictionaryEntries(dictionary, SAMPLE).show(0));
        return compiler.bytesPerRow() * Math.min(BLOCK, dictionary.size()) <= bytes;
    }

    private static boolean makesVariableSize(Expr expr) {
        return (!expr.arguments().isEmpty() && ExprCompiler.hasVariableSize(expr.type()))
                || expr.arguments().stream().anyMatch(DictionaryEntries::makesVariableSize);
    }

    public EvaluationFrame show(int block) {
        QueryRun.checkpointCurrent();
        from = block * BLOCK;
        begin(Math.min(BLOCK, size + 1 - from));
        return this;
    }

    private boolean isLast() {
        return from + rows() > size;
    }

    @Override
    public Values column(int index) {
        return texts.claim(0, this) ? read((Bytes) texts.buffer(0)) : texts.buffer(0);
    }

    @Override
    public Values head(int index, int reach) {
        if (texts.holds(0, this)) {
            return texts.buffer(0);
        }
        Bytes out = (Bytes) heads.buffer(0);
        return heads.claimHead(0, reach, this) ? read(out) : out;
    }

    private Bytes read(Bytes out) {
        dictionary.read(from, Math.min(BLOCK, size - from), out, scratch);
        if (isLast()) {
            out.appendNull();
        }
        return out;
    }

    @Override
    public void gather(int index, int[] positions, int count, Values out) {
        if (isLast() || texts.holds(0, this)) {
            super.gather(index, positions, count, out);
            return;
        }
        for (int i = 0; i < count; i++) {
            codes[i] = (long) from + positions[i];
        }
        out.reset(count);
        dictionary.lookUp(codes, (Bytes) out);
    }

    @Override
    public boolean match(int index, TextMatcher matcher, Ints out) {
        for (int i = 0; i < rows(); i++) {
            codes[i] = (long) from + i;
        }
        return !isLast() && dictionary.match(matcher, codes, out);
    }
}
