package dev.varve.paging.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Encodes and decodes the paging cursors of one listing. A cursor carries a digest of its listing
 * and position, so it needs no state on any server, and a cursor that is damaged or belongs to
 * another listing is refused. The digest uses no secret: a forged cursor reaches only what its
 * holder could ask for.
 */
public final class CursorCodec {
  private static final int DIGEST_BYTES = 12;

  private final List<?> listing;

  /** {@code listing} is whatever makes two listings different: the tenant, the table, the query. */
  public CursorCodec(Object... listing) {
    this.listing = List.of(listing);
  }

  public String encode(ByteWriter position) {
    byte[] bytes = position.toBytes();
    return Base64.getUrlEncoder()
        .withoutPadding()
        .encodeToString(new ByteWriter().raw(digest(bytes)).raw(bytes).toBytes());
  }

  public <T> T decode(String cursor, Function<ByteReader, T> position) {
    try {
      ByteReader in = ByteReader.of(Base64.getUrlDecoder().decode(cursor), "a cursor");
      byte[] digest = in.raw(DIGEST_BYTES);
      byte[] bytes = in.rest();
      if (!Arrays.equals(digest, digest(bytes))) {
        throw in.damaged();
      }
      return position.apply(ByteReader.of(bytes, "a cursor"));
    } catch (IllegalArgumentException | VarveException e) {
      throw Errors.invalid(
          "use the cursor",
          "it is damaged, or belongs to another tenant or request",
          "Repeat the request that returned it, or start again without it");
    }
  }

  /** The cursor of a listing whose position is a key. */
  public String encodeKey(Bytes key) {
    return encode(new ByteWriter().raw(key.array()));
  }

  /** The key in a cursor, or with none a key that is before every other. */
  public Bytes decodeKey(@Nullable String cursor) {
    return cursor == null ? Bytes.wrap(new byte[1]) : decode(cursor, in -> Bytes.wrap(in.rest()));
  }

  private byte[] digest(byte[] position) {
    byte[] names =
        new ByteWriter().list(listing, (out, part) -> out.text(part.toString())).toBytes();
    return Arrays.copyOf(Hash.of(names, position).bytes(), DIGEST_BYTES);
  }
}
