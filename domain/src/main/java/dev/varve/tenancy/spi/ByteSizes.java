package dev.varve.tenancy.spi;

import java.math.BigInteger;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses byte sizes such as {@code 500000}, {@code 20MB} and {@code 10 GiB}. */
public final class ByteSizes {
  private static final Pattern SIZE = Pattern.compile("([0-9]{1,18}) ?(?:([kmgt])(i?)b|b)?");

  private ByteSizes() {}

  public static Optional<Long> parse(String text) {
    Matcher size = SIZE.matcher(text.toLowerCase(Locale.ROOT));
    if (!size.matches()) {
      return Optional.empty();
    }
    BigInteger bytes = new BigInteger(size.group(1));
    if (size.group(2) != null) {
      BigInteger step = BigInteger.valueOf(size.group(3).isEmpty() ? 1_000 : 1_024);
      bytes = bytes.multiply(step.pow(1 + "kmgt".indexOf(size.group(2))));
    }
    return bytes.toString().length() <= 18 ? Optional.of(bytes.longValue()) : Optional.empty();
  }
}
