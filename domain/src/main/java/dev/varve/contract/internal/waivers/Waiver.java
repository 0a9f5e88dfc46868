package dev.varve.contract.internal.waivers;

import dev.varve.contract.internal.trace.Place;
import dev.varve.migrations.internal.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A SQL comment that suppresses a lint finding: {@code -- varve:allow RULE: REASON}.
 *
 * @param wholeFile whether it was written {@code varve:allow-file}
 */
public record Waiver(Token comment, Place place, String rule, String reason, boolean wholeFile) {
  private static final Pattern FORM =
      Pattern.compile(
          "(?i)varve:\\h*allow(-file)?(?![\\w-])\\h*([\\w-]*+(?:\\h*,\\h*[\\w-]++)*+)\\h*:?(.*)");
  private static final Pattern SAYS_SOMETHING = Pattern.compile("(?!<why>).*[\\p{L}\\d].*");

  /** The waivers in a comment: one for each rule that it names. */
  static List<Waiver> in(Token comment, String file) {
    List<Waiver> waivers = new ArrayList<>();
    int line = comment.line();
    for (String text : Place.lines(comment).toList()) {
      Matcher form = FORM.matcher(text);
      if (form.matches()) {
        Place place =
            line == comment.line()
                ? new Place(
                    file,
                    line,
                    comment.offset(),
                    comment.text().length(),
                    List.of(),
                    List.of(),
                    List.of())
                : Place.line(file, line);
        for (String rule : form.group(2).split(",", -1)) {
          waivers.add(
              new Waiver(
                  comment,
                  place,
                  Token.fold(rule.strip()),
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
