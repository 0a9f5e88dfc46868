package dev.varve.records.internal.typed;

import java.text.Normalizer;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Turns table and column names into Java identifiers and literals for generated code. Only ASCII is
 * written, so the file compiles in any encoding.
 */
public final class JavaNames {
  private static final Pattern WORD =
      Pattern.compile("[A-Z]+(?![a-z])[0-9]*|[A-Z]?[a-z]+[0-9]*|[0-9]+");

  /** The keywords, and what a record's component may not be called. */
  private static final Set<String> RESERVED =
      Set.of(
          ("abstract assert boolean break byte case catch char class const continue default do double else enum extends false final"
                  + " finally float for goto if implements import instanceof int interface long native new null package private protected"
                  + " public return short static strictfp super switch synchronized this throw throws transient true try void volatile while _"
                  + " clone finalize getClass hashCode notify notifyAll toString wait")
              .split(" ", -1));

  private final Set<String> taken = new HashSet<>();

  public static boolean isIdentifier(String name) {
    return name.matches("[A-Za-z_][A-Za-z0-9_]*") && !RESERVED.contains(name);
  }

  public static String type(String name) {
    return words(name, "table").map(JavaNames::capitalised).collect(Collectors.joining());
  }

  /** A lower-camel name that this instance has not given before. */
  public String component(String name) {
    String camel = words(name, "column").map(JavaNames::capitalised).collect(Collectors.joining());
    return unused(Character.toLowerCase(camel.charAt(0)) + camel.substring(1));
  }

  /** An upper-case name that this instance has not given before. */
  public String constant(String name) {
    return unused(words(name, "column").collect(Collectors.joining("_")).toUpperCase(Locale.ROOT));
  }

  private String unused(String wanted) {
    String name = RESERVED.contains(wanted) ? wanted + "_" : wanted;
    for (int n = 2; !taken.add(name); n++) {
      name = wanted + "_" + n;
    }
    return name;
  }

  /** {@code lead} goes first if the name has no letter to start with. */
  private static Stream<String> words(String name, String lead) {
    String plain = Normalizer.normalize(name, Normalizer.Form.NFD).replaceAll("\\p{M}", "");
    List<String> words =
        WORD.matcher(plain).results().map(word -> word.group().toLowerCase(Locale.ROOT)).toList();
    boolean starts = !words.isEmpty() && Character.isLetter(words.get(0).charAt(0));
    return starts ? words.stream() : Stream.concat(Stream.of(lead), words.stream());
  }

  private static String capitalised(String word) {
    return Character.toUpperCase(word.charAt(0)) + word.substring(1);
  }

  public static String literal(String text) {
    StringBuilder out = new StringBuilder("\"");
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '"' || c == '\\') {
        out.append('\\').append(c);
      } else if (c < ' ') {
        // The compiler would read a Unicode escape of a line break as the break itself.
        out.append("\\0").append(c / 8).append(c % 8);
      } else if (c > '~') {
        out.append("\\u").append(HexFormat.of().toHexDigits(c));
      } else {
        out.append(c);
      }
    }
    return out.append('"').toString();
  }
}
