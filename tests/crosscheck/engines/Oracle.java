// What java.util.regex answers. mod.rs describes the protocol.

import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Scanner;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

class Oracle {
    /** A word that ends a match which reads it too often. */
    static class Impatient implements CharSequence {
        final String word;
        int reads;

        Impatient(String word) { this.word = word; }

        public char charAt(int index) {
            if (++reads > 1_000_000) throw new IllegalStateException();
            return word.charAt(index);
        }

        public int length() { return word.length(); }
        public CharSequence subSequence(int from, int to) { return word.subSequence(from, to); }
        public String toString() { return word; }
    }

    static String text(String hex) {
        return new String(HexFormat.of().parseHex(hex), StandardCharsets.UTF_8);
    }

    static String answer(String[] fields) {
        String flags = text(fields[0]);
        Pattern pattern;
        try {
            pattern = Pattern.compile((flags.isEmpty() ? "" : "(?" + flags + ")") + text(fields[1]));
        } catch (PatternSyntaxException error) {
            return "refused";
        }
        StringBuilder verdicts = new StringBuilder();
        for (int index = 2; index < fields.length; index++) {
            Impatient word = new Impatient(text(fields[index]));
            try {
                int whole = pattern.matcher(word).matches() ? 1 : 0;
                verdicts.append(whole + (pattern.matcher(word).find() ? 2 : 0));
            } catch (RuntimeException | StackOverflowError error) {
                verdicts.append('?');
            }
        }
        return verdicts.toString();
    }

    public static void main(String[] arguments) {
        Scanner input = new Scanner(System.in);
        while (input.hasNextLine()) System.out.println(answer(input.nextLine().split(" ", -1)));
    }
}
