package dev.varve.backup.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.varve.backup.spi.BackupHeader;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.VarveLimits;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * The framing of a backup file: a magic line, and then frames. Each frame has a type, a length, its
 * bytes, and a hash of those and of the previous frame's hash, so no frame can be changed, dropped
 * or moved unnoticed.
 */
final class BackupFrames {
  private static final byte[] MAGIC = BackupHeader.MAGIC.getBytes(US_ASCII);
  private static final int MAX_BYTES = 4 * VarveLimits.MIB;

  static final char HEADER = 'H';
  static final char PARTITION = 'P';
  static final char EDITS = 'E';
  static final char METADATA = 'C';
  static final char SCHEMA = 'S';
  static final char KEYS = 'K';
  static final char END = 'Z';

  record Frame(char type, Bytes bytes) {}

  private BackupFrames() {}

  private static byte[] start(char type, int length) {
    return ByteBuffer.allocate(1 + Integer.BYTES).put((byte) type).putInt(length).array();
  }

  /** Writes frames. It does not close its stream. */
  static final class FrameWriter {
    private final OutputStream out;
    private Hash last = Hash.ZERO;

    FrameWriter(OutputStream out) {
      this.out = out;
    }

    void write(char type, byte[] bytes) {
      try {
        if (type == HEADER) {
          out.write(MAGIC);
        }
        byte[] start = start(type, bytes.length);
        last = Hash.of(last.bytes(), start, bytes);
        out.write(start);
        out.write(bytes);
        out.write(last.bytes());
        if (type == END) {
          out.flush();
        }
      } catch (IOException e) {
        throw Errors.cannot(
            ErrorCode.UNAVAILABLE,
            "write the backup",
            String.valueOf(e.getMessage()),
            "Send it somewhere else");
      }
    }
  }

  /** Reads frames, and verifies each frame's hash before returning it. */
  static final class FrameReader {
    private final InputStream in;
    private Hash last = Hash.ZERO;
    private long offset;

    FrameReader(InputStream in) {
      this.in = in;
      if (!Arrays.equals(upTo(MAGIC.length), MAGIC)) {
        throw Errors.invalid(
            "read the backup",
            "it is not one",
            "Give a file that `varve store export` wrote, uncompressed");
      }
    }

    Frame next() {
      long at = offset;
      byte[] start = exactly(1 + Integer.BYTES);
      int length = ByteBuffer.wrap(start).getInt(1);
      if (length < 0 || length > MAX_BYTES) {
        throw damaged("it is damaged at byte " + at);
      }
      byte[] bytes = exactly(length);
      last = Hash.of(last.bytes(), start, bytes);
      if (!Arrays.equals(exactly(Hash.LENGTH), last.bytes())) {
        throw damaged("the checksum of bytes " + at + " to " + offset + " is wrong");
      }
      if (start[0] == END && upTo(1).length > 0) {
        throw damaged("more follows its end");
      }
      return new Frame((char) start[0], Bytes.wrap(bytes));
    }

    private byte[] exactly(int length) {
      byte[] bytes = upTo(length);
      if (bytes.length < length) {
        throw damaged("it is cut short after " + offset + " bytes");
      }
      return bytes;
    }

    private byte[] upTo(int length) {
      try {
        byte[] bytes = in.readNBytes(length);
        offset += bytes.length;
        return bytes;
      } catch (IOException e) {
        throw Errors.invalid("read the backup", String.valueOf(e.getMessage()), "Check the file");
      }
    }
  }

  static VarveException damaged(String why) {
    return Errors.invalid("read the backup", why, "Use another copy of it, or export again");
  }
}
