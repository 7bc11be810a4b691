// What java.util.regex answers, or with an argument the validator for XML Schema. mod.rs describes the protocol.

import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Scanner;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.SchemaFactory;
import javax.xml.validation.Validator;
import org.xml.sax.SAXException;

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

    static String escaped(String text) {
        return text.codePoints().mapToObj(code -> "&#" + code + ";").reduce("", String::concat);
    }

    /** A schema has no search, so a pattern for that stands in. XML has no place for some
     * words, and the validator's tables of Unicode are old. */
    static String validate(String[] fields) {
        StringBuilder verdicts = new StringBuilder();
        try {
            String pattern = text(fields[1]);
            Validator whole = validator(pattern), search = validator("[\\s\\S]*(" + pattern + ")[\\s\\S]*");
            for (int index = 2; index < fields.length; index++) {
                String word = text(fields[index]);
                boolean isXml = word.matches("[\\t\\n\\r -\\u06FF]*");
                verdicts.append(isXml ? Integer.toString(isValid(whole, word) + 2 * isValid(search, word)) : "?");
            }
        } catch (SAXException error) {
            return "refused";
        }
        return verdicts.toString();
    }

    static Validator validator(String pattern) throws SAXException {
        String schema = "<schema xmlns='http://www.w3.org/2001/XMLSchema'><element name='a'><simpleType>"
            + "<restriction base='string'><pattern value='" + escaped(pattern) + "'/></restriction>"
            + "</simpleType></element></schema>";
        return SchemaFactory.newDefaultInstance().newSchema(new StreamSource(new StringReader(schema))).newValidator();
    }

    static int isValid(Validator validator, String word) {
        try {
            validator.validate(new StreamSource(new StringReader("<a>" + escaped(word) + "</a>")));
            return 1;
        } catch (SAXException | IOException error) {
            return 0;
        }
    }

    public static void main(String[] arguments) {
        Scanner input = new Scanner(System.in);
        while (input.hasNextLine()) {
            String[] fields = input.nextLine().split(" ", -1);
            System.out.println(arguments.length > 0 ? validate(fields) : answer(fields));
        }
    }
}
