package dev.varve.testing;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Random;

/**
 * Corrupts bytes or text at random, repeatably for a seed, in the ways that disks, networks and
 * editors do.
 */
public final class RandomCorruption {
  /** The largest count in LEB128 that fits an int, for a decoder that believes a length. */
  private static final byte[] HUGE = {-1, -1, -1, -1, 7};

  private RandomCorruption() {}

  /**
   * Returns a copy that differs: a bit is flipped, the end is cut off, or a run of bytes is
   * dropped, doubled or replaced.
   */
  public static byte[] corrupt(byte[] bytes, Random random) {
    int from = random.nextInt(bytes.length + 1);
    int to = Math.min(bytes.length, from + 1 + random.nextInt(8));
    byte[] stretch = Arrays.copyOfRange(bytes, from, to);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(bytes, 0, from);
    switch (random.nextInt(6)) {
      case 0 -> to = bytes.length;
      case 1 -> out.writeBytes(HUGE);
      case 2 -> {
        out.writeBytes(stretch);
        out.writeBytes(stretch);
      }
      case 3 -> {
        random.nextBytes(stretch);
        out.writeBytes(stretch);
      }
      case 4 -> {
        if (stretch.length > 0) {
          stretch[0] ^= (byte) (1 << random.nextInt(Byte.SIZE));
        }
        out.writeBytes(stretch);
      }
      default -> {}
    }
    out.write(bytes, to, bytes.length - to);
    return Arrays.equals(bytes, out.toByteArray()) ? corrupt(bytes, random) : out.toByteArray();
  }

  public static String corrupt(String text, Random random) {
    return new String(
        corrupt(text.getBytes(StandardCharsets.UTF_8), random), StandardCharsets.UTF_8);
  }
}
