package dev.varve.app.server.auth;

import java.text.Normalizer;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The names under which history and the ledger record Varve's own work. No token may use them. */
public final class ReservedSubjects {
  private static final Set<String> NAMES = Set.of("<system>", "<pre-history>");

  /**
   * The ledger holds {@code <system>} as {@code did:varve:%3Csystem%3E}, and keeps a DID as given.
   */
  private static final String OWN_DID = "did:varve:";

  private static final Pattern ESCAPE = Pattern.compile("%(\\p{XDigit}{2})");
  private static final Pattern INVISIBLE = Pattern.compile("[\\p{Z}\\p{C}]");

  private ReservedSubjects() {}

  /**
   * Whether the subject is reserved, ignoring letter case, character width and invisible
   * characters.
   */
  public static boolean contains(String subject) {
    String name =
        subject.startsWith(OWN_DID) ? unescape(subject.substring(OWN_DID.length())) : subject;
    String visible =
        INVISIBLE.matcher(Normalizer.normalize(name, Normalizer.Form.NFKC)).replaceAll("");
    return NAMES.contains(visible.toLowerCase(Locale.ROOT));
  }

  private static String unescape(String text) {
    return ESCAPE
        .matcher(text)
        .replaceAll(
            escape ->
                Matcher.quoteReplacement(
                    Character.toString(HexFormat.fromHexDigits(escape.group(1)))));
  }
}
