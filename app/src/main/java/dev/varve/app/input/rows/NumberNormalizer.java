package dev.varve.app.input.rows;

import java.util.regex.Pattern;

/**
 * Rewrites numbers that have a decimal comma or thousands separators: {@code 1.234,5} becomes
 * {@code 1234.5}.
 */
final class NumberNormalizer {
  private static final Pattern WITH_POINT = written(",", ".");
  private static final Pattern WITH_COMMA = written(".", ",");
  private static final Pattern GROUPING = Pattern.compile("[\\h'’]");
  private static final Pattern ACCOUNTING_NEGATIVE =
      Pattern.compile("^(?:\\((\\d.*)\\)|(\\d.*)-)$");
  private static final int LONGEST = 700;

  private final FormatInference<DecimalMark> mark;

  NumberNormalizer(FormatInference<DecimalMark> mark) {
    this.mark = mark;
  }

  /** Groups are of three digits, or of two before the last as in India. */
  private static Pattern written(String group, String fraction) {
    String grouped = "[1-9]\\d{0,2}(?:[%1$s\\h'’]\\d{3})+|[1-9]\\d?(?:[%1$s]\\d\\d)+[%1$s]\\d{3}";
    return Pattern.compile(
        "[+-]?(?:"
            + grouped.formatted(group)
            + "|\\d*)(?:["
            + fraction
            + "]\\d*)?(?:[eE][+-]?\\d+)?");
  }

  /**
   * The number as the domain reads it. Text that is no number in any spelling comes back as it was.
   *
   * @param pointIsUsual whether the file gives no reason to doubt that 1.234 has a fraction
   */
  String normalize(String cell, boolean pointIsUsual) {
    if (cell.length() > LONGEST) {
      return cell;
    }
    String text = ACCOUNTING_NEGATIVE.matcher(cell.replace('−', '-')).replaceFirst("-$1$2");
    boolean point = WITH_POINT.matcher(text).matches();
    boolean comma = WITH_COMMA.matcher(text).matches();
    if (!point && !comma) {
      return cell;
    }
    String digits = GROUPING.matcher(text).replaceAll("");
    boolean hasComma = text.indexOf(',') >= 0;
    if (!hasComma && text.indexOf('.') < 0) {
      return digits;
    }
    DecimalMark way = point ? DecimalMark.POINT : DecimalMark.COMMA;
    if (point && comma) {
      DecimalMark usual = pointIsUsual && !hasComma ? DecimalMark.POINT : null;
      way = mark.resolve(cell, "may have a fraction or a thousands separator", usual);
    } else {
      mark.observe(cell, way);
    }
    return way == DecimalMark.POINT
        ? digits.replace(",", "")
        : digits.replace(".", "").replace(',', '.');
  }
}
