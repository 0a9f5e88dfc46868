package dev.varve.contract.internal.files;

import java.util.regex.Pattern;

/** The Markdown of a pull request's body. */
public final class PullRequest {
  private static final Pattern HIDDEN = Pattern.compile("(?s)<!--(?!\\s*(?i:waive)).*?(?:-->|\\z)");

  private PullRequest() {}

  /** Without HTML comments, in which templates keep their examples. Lines keep their numbers. */
  public static String visible(String body) {
    return HIDDEN.matcher(body).replaceAll(hidden -> hidden.group().replaceAll("[^\\n]", ""));
  }
}
