package dev.varve.lint.spi.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.VarveLimits;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import org.jspecify.annotations.Nullable;

/**
 * Decodes a byte stream, and fails on invalid bytes instead of replacing them. Text with no marked
 * or declared encoding is read as UTF-8. If its first non-ASCII bytes are not valid UTF-8, it is
 * read as Windows-1252 for as long as it looks like that encoding.
 */
final class StrictTextReader extends Reader {
  private static final int BUFFER = 1 << 16;
  private static final int SIGNATURE_BYTES = 8;

  private final TextFile file;
  private final InputStream in;
  private final @Nullable Charset declared;
  private final long maxBytes;
  private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER).flip();
  private final CharBuffer chars = CharBuffer.allocate(BUFFER).flip();
  private CharsetDecoder decoder = UTF_8.newDecoder();
  private boolean started;
  private boolean ended;
  private boolean undecided;
  private boolean inferred;
  private long bytesRead;
  private long line = 1;

  StrictTextReader(TextFile file, InputStream in, @Nullable Charset declared, long maxBytes) {
    this.file = file;
    this.in = in;
    this.declared = declared;
    this.maxBytes = maxBytes;
  }

  @Override
  public int read(char[] target, int offset, int length) {
    if (!started) {
      start();
    }
    while (!chars.hasRemaining()) {
      if (ended && !bytes.hasRemaining()) {
        return -1;
      }
      decode();
    }
    int count = Math.min(length, chars.remaining());
    chars.get(target, offset, count);
    return count;
  }

  private void start() {
    started = true;
    while (!ended && bytes.remaining() < SIGNATURE_BYTES) {
      fill();
    }
    String binary = EncodingDetector.binaryKind(bytes);
    if (binary != null) {
      throw file.invalid(1, "it is " + binary + ", not text", "Unpack it, or save it as text");
    }
    Charset known = EncodingDetector.consumeByteOrderMark(bytes);
    if (UTF_8.equals(known)) {
      file.foundUtf8Mark();
    } else if (known == null) {
      known = declared != null ? declared : EncodingDetector.unmarkedUtf16(bytes);
    }
    undecided = known == null;
    decoder = (known == null ? UTF_8 : known).newDecoder();
  }

  private void decode() {
    if (inferred && !EncodingDetector.looksWestern(bytes)) {
      throw undecodable("from here on it is neither all UTF-8 nor all Windows-1252");
    }
    CoderResult result = decoder.decode(bytes, chars.clear(), ended);
    inspect(chars.flip());
    // Return the text before an invalid byte first. The next call meets that byte again.
    if (chars.hasRemaining()) {
      return;
    }
    if (!result.isError()) {
      fill();
    } else if (undecided && EncodingDetector.looksWestern(bytes)) {
      undecided = false;
      inferred = true;
      decoder = Charset.forName("windows-1252").newDecoder();
      file.warn(
          "it is not UTF-8, so it is read as Windows-1252. Pass --encoding if it is neither.");
    } else {
      throw undecodable("it is not valid " + decoder.charset().name());
    }
  }

  private void inspect(CharBuffer decoded) {
    char[] text = decoded.array();
    for (int i = 0; i < decoded.limit(); i++) {
      if (text[i] == '\n') {
        line++;
      } else if (text[i] >= 0x80) {
        undecided = false;
      } else if (text[i] == 0) {
        throw file.invalid(
            line,
            "it holds a zero byte, as damaged and binary files do",
            "Remove it, or save the file as text");
      }
    }
  }

  private void fill() {
    bytes.compact();
    try {
      int count = in.read(bytes.array(), bytes.position(), bytes.remaining());
      ended = count < 0;
      bytes.position(bytes.position() + Math.max(0, count)).flip();
      bytesRead += Math.max(0, count);
    } catch (IOException e) {
      throw file.unreadable(e);
    }
    if (bytesRead + knownToFollow() > maxBytes) {
      String limit =
          maxBytes % VarveLimits.MIB == 0
              ? maxBytes / VarveLimits.MIB + " MiB"
              : maxBytes + " bytes";
      throw Errors.tooLarge("read " + file.name(), "it is past the limit of " + limit, "Split it");
    }
  }

  /**
   * The bytes known to remain. For a regular file that is all the rest, so an oversized file is
   * refused before it fills the heap.
   */
  private long knownToFollow() {
    try {
      return in.available();
    } catch (IOException pipe) {
      return 0;
    }
  }

  private VarveException undecodable(String why) {
    return file.invalid(line, why, "Save it as UTF-8, or name its encoding with --encoding");
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
