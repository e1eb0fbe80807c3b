package dev.bitloom.internal.csv.value;

/** Reads a boolean straight from the bytes of a field. */
public final class PlainBoolean {
    private PlainBoolean() {}

    /** One for true or t, zero for false or f, and -1 for any other text. */
    public static int parse(byte[] text, int from, int to) {
        if (to - from == 1) {
            int letter = text[from] | 32;
            return letter == 't' ? 1 : letter == 'f' ? 0 : -1;
        }
        String word = to - from == 4 ? "true" : "false";
        boolean same = to - from == word.length();
        for (int i = 0; same && i < word.length(); i++) {
            same = (text[from + i] | 32) == word.charAt(i);
        }
        return !same ? -1 : word.length() == 4 ? 1 : 0;
    }
}
