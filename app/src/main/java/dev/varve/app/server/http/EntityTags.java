package dev.varve.app.server.http;

import dev.varve.records.Row;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Entity tags as headers spell them. A row has the tag {@code "DIGEST"}, or {@code "DIGEST-gzip"}
 * when it is sent compressed, because a strong tag names exact bytes. Conditions take either.
 */
final class EntityTags {
  static final String ANY = "*";

  private static final String WEAK = "W/";
  private static final String GZIP = "-gzip";

  /** A quoted tag may hold commas. A tag without its quotes is accepted too. */
  private static final Pattern TAG = Pattern.compile("(?:W/)?\"[^\"]*\"|[^,\\s]+");

  private EntityTags() {}

  static String of(Row row) {
    return '"' + row.etag() + '"';
  }

  static String gzipped(String tag) {
    return '"' + digest(tag) + GZIP + '"';
  }

  /** An empty header is one tag that matches nothing, so that it cannot lift a condition. */
  static List<String> parse(String header) {
    List<String> tags = TAG.matcher(header).results().map(MatchResult::group).toList();
    return tags.isEmpty() ? List.of("") : tags;
  }

  /** The row's digest in a tag. A weak tag keeps its {@code W/}, so it equals no digest. */
  static String digest(String tag) {
    String bare = tag.replace("\"", "");
    return bare.endsWith(GZIP) ? bare.substring(0, bare.length() - GZIP.length()) : bare;
  }

  /** The comparison of {@code If-Match}. {@code current} is null for an answer with no tag. */
  static boolean matchesStrongly(String given, @Nullable String current) {
    return given.equals(ANY) || (current != null && digest(given).equals(digest(current)));
  }

  /** The comparison of {@code If-None-Match}, which also takes a tag that a proxy has weakened. */
  static boolean matchesWeakly(String given, @Nullable String current) {
    return matchesStrongly(given, current)
        || (current != null && digest(given).equals(WEAK + digest(current)));
  }
}
