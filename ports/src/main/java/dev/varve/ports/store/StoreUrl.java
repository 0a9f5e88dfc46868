package dev.varve.ports.store;

import java.util.Locale;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Where a store is: {@code scheme:location}, with an optional {@code prefix} parameter that lets
 * several stores share one database. Its {@link #toString} never shows a password.
 */
public final class StoreUrl {
  private static final String DEFAULT_PREFIX = "varve";
  private static final Pattern SCHEME = Pattern.compile("(?i)(?:jdbc:)?([a-z][a-z0-9+.-]*):");
  private static final Pattern PREFIX = Pattern.compile("[a-z][a-z0-9_]{0,31}");
  // The second form is a PostgreSQL URL with a slash or two left out.
  private static final Pattern USER_PASSWORD =
      Pattern.compile("(?is)(//[^:/]*:|postgres(?:ql)?:/?[^:/\\s]*:).*@");
  private static final Pattern PARAMETER_PASSWORD = Pattern.compile("(?i)(password=|token=)[^&]*");

  private final String text;
  private final String scheme;
  private final String location;
  private final String prefix;

  private StoreUrl(String text, String scheme, String location, String prefix) {
    this.text = text;
    this.scheme = scheme;
    this.location = location;
    this.prefix = prefix;
  }

  /**
   * Reads a URL.
   *
   * @throws IllegalArgumentException if it has no scheme, or a prefix that is not a plain name
   */
  public static StoreUrl parse(String text) {
    Matcher scheme = SCHEME.matcher(text);
    if (!scheme.lookingAt()) {
      throw new IllegalArgumentException("it does not start with a scheme such as sqlite:");
    }
    String[] pathAndQuery = text.substring(scheme.end()).split("\\?", 2);
    StringJoiner others = new StringJoiner("&", "?", "").setEmptyValue("");
    String prefix = DEFAULT_PREFIX;
    if (pathAndQuery.length == 2) {
      for (String parameter : pathAndQuery[1].split("&", -1)) {
        if (parameter.startsWith("prefix=")) {
          prefix = parameter.substring("prefix=".length());
        } else {
          others.add(parameter);
        }
      }
    }
    if (!PREFIX.matcher(prefix).matches()) {
      throw new IllegalArgumentException("its prefix does not match " + PREFIX);
    }
    return new StoreUrl(
        text, scheme.group(1).toLowerCase(Locale.ROOT), pathAndQuery[0] + others, prefix);
  }

  /** The text of any URL, well formed or not, with passwords and tokens masked. */
  public static String redact(String url) {
    String masked = PARAMETER_PASSWORD.matcher(url).replaceAll("$1***");
    return USER_PASSWORD.matcher(masked).replaceFirst("$1***@");
  }

  /** The scheme in lower case, without a leading {@code jdbc:}. */
  public String scheme() {
    return scheme;
  }

  /** All that follows the scheme's colon, less the prefix parameter. It may hold a password. */
  public String location() {
    return location;
  }

  /** The name of this store within its database: safe as part of a SQL identifier. */
  public String prefix() {
    return prefix;
  }

  /** The store of another name in the same database. */
  public StoreUrl withPrefix(String name) {
    // A leading jdbc: stays, since it changes how the rest is decoded.
    String start = text.regionMatches(true, 0, "jdbc:", 0, 5) ? "jdbc:" + scheme : scheme;
    return parse(start + ":" + location + (location.contains("?") ? "&" : "?") + "prefix=" + name);
  }

  /** The whole URL, password included. Never print it. */
  public String unredacted() {
    return text;
  }

  @Override
  public String toString() {
    return redact(text);
  }
}
