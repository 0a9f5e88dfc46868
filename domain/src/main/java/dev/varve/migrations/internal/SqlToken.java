package dev.varve.migrations.internal;

/**
 * One token of SQL text, such as a keyword, name, literal or comment, as it was written.
 *
 * @param offset where it starts in its file
 * @param line the line on which it starts, from 1
 */
public record SqlToken(Kind kind, String text, int offset, int line) {
  /** What a token is. */
  public enum Kind {
    /** A keyword, or a name without quotes. */
    WORD,
    /** A name in quotes of any style. */
    QUOTED,
    STRING,
    BLOB,
    NUMBER,
    SYMBOL,
    COMMENT,
    /** A line for the engine's shell: psql's {@code \c}, or sqlite3's {@code .mode}. */
    COMMAND
  }

  /** Whether this is that keyword, in any letter case, or that symbol. */
  public boolean is(String wordOrSymbol) {
    return (kind == Kind.WORD || kind == Kind.SYMBOL) && sameName(text, wordOrSymbol);
  }

  /** Whether it may be a name. SQLite also takes a string where only a name can stand. */
  public boolean isName() {
    return kind == Kind.WORD || kind == Kind.QUOTED || kind == Kind.STRING;
  }

  /** The text of a name or a plain string, without its quotes. */
  public String value() {
    if ((kind != Kind.QUOTED && kind != Kind.STRING) || text.length() < 2) {
      return text;
    }
    String quote = text.substring(0, 1);
    String inside = text.substring(1, text.length() - 1);
    return switch (quote) {
      case "[" -> inside;
      case "'", "\"", "`" -> inside.replace(quote + quote, quote);
      default -> text;
    };
  }

  public int end() {
    return offset + text.length();
  }

  /** Whether two names are the same to SQLite, which ignores the case of ASCII letters only. */
  public static boolean sameName(String one, String other) {
    if (one.length() != other.length()) {
      return false;
    }
    for (int i = 0; i < one.length(); i++) {
      if (fold(one.charAt(i)) != fold(other.charAt(i))) {
        return false;
      }
    }
    return true;
  }

  /** A name with its ASCII letters in lower case. */
  public static String fold(String name) {
    char[] letters = name.toCharArray();
    boolean changed = false;
    for (int i = 0; i < letters.length; i++) {
      char folded = fold(letters[i]);
      changed |= folded != letters[i];
      letters[i] = folded;
    }
    return changed ? new String(letters) : name;
  }

  private static char fold(char letter) {
    return letter >= 'A' && letter <= 'Z' ? (char) (letter - 'A' + 'a') : letter;
  }
}
