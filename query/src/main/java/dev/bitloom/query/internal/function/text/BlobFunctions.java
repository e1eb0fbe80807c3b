package dev.bitloom.query.internal.function.text;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Ints;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.query.internal.expr.FunctionKernel;
import dev.bitloom.query.internal.expr.Operation;
import dev.bitloom.query.internal.function.Functions;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.query.internal.value.ValueFormatter;
import dev.bitloom.table.DataType;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;

/** Takes bytes as UTF-8 text or as a UUID, and back. */
public final class BlobFunctions {
    private static final int UUID_BYTES = 16;

    private BlobFunctions() {}

    public static void define() {
        Functions.define(
                "encode",
                call -> call.takes(1).byRow(DataType.BINARY, 0, BlobFunctions::copy, call.as(DataType.STRING)));
        FunctionKernel.Row decode = (in, row, out) -> {
            requireUtf8((Bytes) in[0], row);
            copy(in, row, out);
        };
        Functions.define(
                "decode",
                call -> call.takes(1).byRow(DataType.STRING, Operation.FAILS, decode, call.as(DataType.BINARY)));
    }

    private static void copy(Values[] in, int row, Values out) {
        Bytes bytes = (Bytes) in[0];
        ((Bytes) out).set(row, bytes.data, bytes.starts[row], bytes.length(row));
    }

    private static void requireUtf8(Bytes bytes, int row) {
        int all = 0;
        for (int at = bytes.starts[row]; at < bytes.ends[row]; at++) {
            all |= bytes.data[at];
        }
        try {
            if (all < 0) {
                StandardCharsets.UTF_8
                        .newDecoder()
                        .decode(ByteBuffer.wrap(bytes.data, bytes.starts[row], bytes.length(row)));
            }
        } catch (CharacterCodingException e) {
            throw QueryErrors.conversion(
                    "The BLOB value '" + QueryErrors.excerpt(ValueFormatter.of(DataType.BINARY, bytes, row))
                            + "' is not UTF-8, so decode cannot read it. A cast to VARCHAR shows any bytes.");
        }
    }

    public static void fromUuid(Values[] in, int row, Values out) {
        Ints id = (Ints) in[0];
        ByteBuffer bytes = ByteBuffer.allocate(UUID_BYTES)
                .putLong(id.high(row) ^ Long.MIN_VALUE)
                .putLong(id.values[row]);
        ((Bytes) out).set(row, bytes.array(), 0, UUID_BYTES);
    }

    public static boolean toUuid(Values in, int row, Values out) {
        Bytes bytes = (Bytes) in;
        if (bytes.length(row) != UUID_BYTES) {
            return false;
        }
        ByteBuffer words = ByteBuffer.wrap(bytes.data, bytes.starts[row], UUID_BYTES);
        ((Ints) out).set(row, words.getLong() ^ Long.MIN_VALUE, words.getLong());
        return true;
    }
}
