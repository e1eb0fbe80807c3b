package dev.bitloom.internal.csv.token;

import java.util.zip.CRC32C;

/**
 * Whole records of a file's UTF-8 text, which can be parsed without those before them. Anything after its rows is left
 * out of the table.
 *
 * @param checksum shows that the text is still what the survey checked, so that a scan need not check it again
 */
public record TextRange(long offset, int length, int rows, int checksum) {
    public static int checksum(byte[] text, int from, int length) {
        CRC32C sum = new CRC32C();
        sum.update(text, from, length);
        return (int) sum.getValue();
    }
}
