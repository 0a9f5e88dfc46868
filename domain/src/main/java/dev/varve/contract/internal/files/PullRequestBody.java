package dev.varve.contract.internal.files;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads the Markdown of a pull request's body: visible text, unfilled placeholders and approvals.
 */
public final class PullRequestBody {
  private static final Pattern HIDDEN = Pattern.compile("(?s)<!--(?!\\s*(?i:waive)).*?(?:-->|\\z)");

  private static final Pattern BLANK =
      Pattern.compile("(?i:<[a-z ,]+>|^\\W*todo(?:\\W*$|:)|\\btbd\\b)|\\bTODO\\b|^\\W*NAME\\W*$");
  private static final Pattern APPROVAL =
      Pattern.compile(
          "(?is)(?<denied>\\b(?:not|never|to be) (?:yet |been )*)?"
              + "\\b(?:authori[sz]\\w+|approv\\w+|sign(?:ed)?[- ]?off|signed(?= by))"
              + "(?:[- ]by\\b:?|[^:]*:)\\s*(?<who>[@\\p{L}\\d].*)");

  private PullRequestBody() {}

  /** Whether a text has words, and no blank that is still to be filled in. */
  public static boolean isFilledIn(String text) {
    return text.codePoints().anyMatch(Character::isLetterOrDigit) && !BLANK.matcher(text).find();
  }

  /** Whether a text says who approved something, in whatever emphasis. */
  public static boolean namesApprover(String text) {
    Matcher approval = APPROVAL.matcher(text.replaceAll("[*`\"\\[]|\\b_+|_+\\b", ""));
    return approval.find() && approval.group("denied") == null && isFilledIn(approval.group("who"));
  }

  /** Without HTML comments, in which templates keep their examples. Lines keep their numbers. */
  public static String visible(String body) {
    return HIDDEN
        .matcher(body.replace('\u00a0', ' '))
        .replaceAll(hidden -> hidden.group().replaceAll("[^\\n]", ""));
  }
}
