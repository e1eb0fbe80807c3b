package dev.bitloom.query.internal.function.cast;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.FunctionKernel;
import dev.bitloom.table.DataType;
import java.math.BigDecimal;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NumberTextTest {
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 7, 8})
    void writesWhatBigDecimalDoes(int scale) {
        SplittableRandom random = new SplittableRandom(scale);
        FunctionKernel kernel = NumberText.of(DataType.decimal(20, scale)).forThread();
        for (long bound : new long[] {10, 10_001, 100_000_000, 100_000_001, Long.MAX_VALUE}) {
            Ints numbers = new Ints();
            LongStream.of(0, bound - 1, 1 - bound).forEach(numbers::append);
            random.longs(1000, 1 - bound, bound).forEach(numbers::append);
            Bytes texts = new Bytes();
            texts.reset(numbers.size);
            kernel.apply(new Values[] {numbers}, texts);
            for (int row = 0; row < numbers.size; row++) {
                assertEquals(BigDecimal.valueOf(numbers.values[row], scale).toPlainString(), texts.string(row));
            }
        }
    }
}
