package dev.varve.encoding.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.encoding.spi.EpochMicros;
import dev.varve.encoding.spi.Hash;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.function.BiConsumer;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * Writes the fields of a key or a stored value into a growing byte array, for a {@link ByteReader}
 * to read in the same order.
 */
public final class ByteWriter {
  private byte[] buffer = new byte[128];
  private int length;

  /** The low 8 bits. */
  public ByteWriter octet(int value) {
    ensureCapacity(1);
    buffer[length++] = (byte) value;
    return this;
  }

  public ByteWriter flag(boolean value) {
    return octet(value ? 1 : 0);
  }

  /** An unsigned number as LEB128. */
  public ByteWriter count(long value) {
    long rest = value;
    while ((rest & ~0x7fL) != 0) {
      octet((int) rest | 0x80);
      rest >>>= 7;
    }
    return octet((int) rest);
  }

  /** A signed number, zigzagged. */
  public ByteWriter signed(long value) {
    return count(value << 1 ^ value >> 63);
  }

  /** Eight bytes, big-endian. */
  public ByteWriter fixed(long value) {
    for (int shift = 56; shift >= 0; shift -= 8) {
      octet((int) (value >>> shift));
    }
    return this;
  }

  /** Microseconds since 1970. */
  public ByteWriter time(Instant value) {
    return signed(EpochMicros.of(value));
  }

  public ByteWriter hash(Hash value) {
    return raw(value.bytes());
  }

  public ByteWriter text(String value) {
    return bytes(value.getBytes(UTF_8));
  }

  public ByteWriter optionalText(@Nullable String value) {
    return value == null ? flag(false) : flag(true).text(value);
  }

  /** A length, then the bytes. */
  public ByteWriter bytes(byte[] value) {
    return count(value.length).raw(value);
  }

  /** The bytes alone. */
  public ByteWriter raw(byte[] value) {
    ensureCapacity(value.length);
    System.arraycopy(value, 0, buffer, length, value.length);
    length += value.length;
    return this;
  }

  /** A count, then each item. */
  public <T> ByteWriter list(Collection<T> items, BiConsumer<ByteWriter, T> item) {
    count(items.size());
    items.forEach(each -> item.accept(this, each));
    return this;
  }

  public int length() {
    return length;
  }

  public byte[] toBytes() {
    return Arrays.copyOf(buffer, length);
  }

  /** The fields and their CRC-32C, so that damage cannot read as another value. */
  public byte[] toChecksummedBytes() {
    byte[] sealed = Arrays.copyOf(buffer, length + Integer.BYTES);
    ByteBuffer.wrap(sealed).putInt(length, checksum(buffer, length));
    return sealed;
  }

  static int checksum(byte[] bytes, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }

  private void ensureCapacity(int more) {
    if (length + more > buffer.length) {
      buffer = Arrays.copyOf(buffer, Math.max(2 * buffer.length, length + more));
    }
  }
}
