package dev.varve.lint.spi.text;

import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Detects a file's text encoding, or a binary format, from its bytes. */
final class EncodingDetector {
  /** UTF-32LE stands before UTF-16LE, whose mark starts the same. */
  private static final String[][] MARKS = {
    {"efbbbf", "UTF-8"},
    {"fffe0000", "UTF-32LE"},
    {"0000feff", "UTF-32BE"},
    {"fffe", "UTF-16LE"},
    {"feff", "UTF-16BE"}
  };

  private static final Map<String, String> BINARY =
      Map.of(
          "504b0304", "a zip archive or a workbook",
          "d0cf11e0", "an Excel workbook",
          "1f8b", "compressed with gzip",
          "53514c69746520666f726d6174203300", "a SQLite database");

  /**
   * Western words rarely have this many accented letters and signs in a row; other scripts always
   * do.
   */
  private static final int FOREIGN_RUN = 4;

  private EncodingDetector() {}

  /** The encoding that a byte-order mark names. The buffer is moved past the mark. */
  static @Nullable Charset consumeByteOrderMark(ByteBuffer bytes) {
    for (String[] mark : MARKS) {
      if (startsWith(bytes, mark[0])) {
        // A tool that adds a mark without looking leaves two.
        while (startsWith(bytes, mark[0])) {
          bytes.position(bytes.position() + mark[0].length() / 2);
        }
        return Charset.forName(mark[1]);
      }
    }
    return null;
  }

  /** UTF-16, if the text starts with an ASCII character in two bytes. */
  static @Nullable Charset unmarkedUtf16(ByteBuffer bytes) {
    if (bytes.remaining() < 2 || (bytes.get(0) == 0) == (bytes.get(1) == 0)) {
      return null;
    }
    return bytes.get(0) == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
  }

  static @Nullable String binaryKind(ByteBuffer bytes) {
    for (Map.Entry<String, String> kind : BINARY.entrySet()) {
      if (startsWith(bytes, kind.getKey())) {
        return kind.getValue();
      }
    }
    return null;
  }

  /** False for another script's code page, and for UTF-8's accented letters and punctuation. */
  static boolean looksWestern(ByteBuffer bytes) {
    int run = 0;
    int previous = 0;
    for (int i = bytes.position(); i < bytes.limit(); i++) {
      int current = bytes.get(i) & 0xff;
      run = current > 0xa0 ? run + 1 : 0;
      boolean utf8 =
          (previous == 0xc3 && (current & 0xc0) == 0x80) || (previous == 0xe2 && current == 0x80);
      if (utf8 || run == FOREIGN_RUN) {
        return false;
      }
      previous = current;
    }
    return true;
  }

  private static boolean startsWith(ByteBuffer bytes, String hex) {
    byte[] prefix = HexFormat.of().parseHex(hex);
    return bytes.remaining() >= prefix.length
        && bytes.slice(bytes.position(), prefix.length).equals(ByteBuffer.wrap(prefix));
  }
}
