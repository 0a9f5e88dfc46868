package dev.varve.contract.internal.waivers;

import dev.varve.contract.spi.SourceLocation;
import dev.varve.migrations.internal.SqlToken;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A SQL comment that suppresses a lint finding: {@code -- varve:allow RULE: REASON}.
 *
 * @param wholeFile whether it was written {@code varve:allow-file}
 */
public record LintWaiver(
    SqlToken comment, SourceLocation location, String rule, String reason, boolean wholeFile) {
  private static final Pattern FORM =
      Pattern.compile(
          "(?i)varve:\\h*allow(-file)?(?![\\w-])\\h*([\\w-]*+(?:\\h*,\\h*[\\w-]++)*+)\\h*:?(.*)");
  private static final Pattern SAYS_SOMETHING = Pattern.compile("(?!<why>).*[\\p{L}\\d].*");

  /** The waivers in a comment: one for each rule that it names. */
  static List<LintWaiver> in(SqlToken comment, String file) {
    List<LintWaiver> waivers = new ArrayList<>();
    int line = comment.line();
    for (String text : SourceLocation.lines(comment).toList()) {
      Matcher form = FORM.matcher(text);
      if (form.matches()) {
        SourceLocation location =
            line == comment.line()
                ? new SourceLocation(
                    file,
                    line,
                    comment.offset(),
                    comment.text().length(),
                    List.of(),
                    List.of(),
                    List.of())
                : SourceLocation.line(file, line);
        for (String rule : form.group(2).split(",", -1)) {
          waivers.add(
              new LintWaiver(
                  comment,
                  location,
                  SqlToken.fold(rule.strip()),
                  form.group(3).strip(),
                  form.group(1) != null));
        }
      }
      line++;
    }
    return waivers;
  }

  boolean hasReason() {
    return SAYS_SOMETHING.matcher(reason).matches();
  }
}
