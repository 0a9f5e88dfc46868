package dev.varve.encoding.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.encoding.spi.EpochMicros;
import dev.varve.encoding.spi.Hash;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads the fields that a {@link ByteWriter} wrote. Truncated or invalid bytes throw {@code
 * corrupt}.
 */
public final class ByteReader {
  private final byte[] bytes;
  private final int end;
  private final String what;
  private int position;

  private ByteReader(byte[] bytes, int end, String what) {
    this.bytes = bytes;
    this.end = end;
    this.what = what;
  }

  /** Reads {@link ByteWriter#toBytes}. {@code what} names the value in errors, such as "a row". */
  public static ByteReader of(byte[] bytes, String what) {
    return new ByteReader(bytes, bytes.length, what);
  }

  /** Reads {@link ByteWriter#toChecksummedBytes}, after checking the checksum. */
  public static ByteReader checksummed(byte[] bytes, String what) {
    ByteReader reader = new ByteReader(bytes, bytes.length - Integer.BYTES, what);
    if (reader.end < 0
        || ByteBuffer.wrap(bytes).getInt(reader.end) != ByteWriter.checksum(bytes, reader.end)) {
      throw reader.damaged();
    }
    return reader;
  }

  public boolean hasMore() {
    return position < end;
  }

  public int octet() {
    return bytes[advance(1)] & 0xff;
  }

  /** The next byte, which is left to be read. */
  public int peek() {
    int next = octet();
    position--;
    return next;
  }

  public boolean flag() {
    return octet() != 0;
  }

  public long count() {
    long value = 0;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      int octet = octet();
      value |= (long) (octet & 0x7f) << shift;
      if (octet < 0x80) {
        return value;
      }
    }
    throw damaged();
  }

  /** A count that fits an int. */
  public int smallCount() {
    long value = count();
    if (value < 0 || value > Integer.MAX_VALUE) {
      throw damaged();
    }
    return (int) value;
  }

  public long signed() {
    long zigzag = count();
    return zigzag >>> 1 ^ -(zigzag & 1);
  }

  public long fixed() {
    return ByteBuffer.wrap(bytes).getLong(advance(Long.BYTES));
  }

  public Instant time() {
    return EpochMicros.toInstant(signed());
  }

  public Hash hash() {
    return Hash.fromBytes(raw(Hash.LENGTH));
  }

  public String text() {
    int length = smallCount();
    return new String(bytes, advance(length), length, UTF_8);
  }

  public @Nullable String optionalText() {
    return flag() ? text() : null;
  }

  /** A constant that was written as the text of its name. */
  public <E extends Enum<E>> E named(Class<E> type) {
    String name = text();
    try {
      return Enum.valueOf(type, name);
    } catch (IllegalArgumentException unknown) {
      throw damaged();
    }
  }

  /** The choice at a position that was just read. */
  public <T> T oneOf(List<T> choices, int position) {
    if (position >= choices.size()) {
      throw damaged();
    }
    return choices.get(position);
  }

  public byte[] bytes() {
    return raw(smallCount());
  }

  public byte[] raw(int length) {
    int from = advance(length);
    return Arrays.copyOfRange(bytes, from, from + length);
  }

  /** Passes over what {@link #bytes} or {@link #text} would read. */
  public void skipBytes() {
    advance(smallCount());
  }

  /** All that is left. */
  public byte[] rest() {
    return raw(end - position);
  }

  public <T> List<T> list(Function<ByteReader, T> item) {
    List<T> items = new ArrayList<>();
    for (int left = smallCount(); left > 0; left--) {
      items.add(item.apply(this));
    }
    return items;
  }

  /** The exception to throw when a field holds an impossible value. */
  public VarveException damaged() {
    return Errors.corrupt("read " + what, "its stored bytes are damaged");
  }

  private int advance(int length) {
    if (length > end - position) {
      throw damaged();
    }
    position += length;
    return position - length;
  }
}
