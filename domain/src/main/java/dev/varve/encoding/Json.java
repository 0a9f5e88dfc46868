package dev.varve.encoding;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.varve.encoding.internal.JsonWriter;
import dev.varve.encoding.spi.JsonReader;
import org.jspecify.annotations.Nullable;

/**
 * An immutable JSON value, as a {@code json} column holds it. Members are kept sorted by name, so
 * two values are equal when their text is. Numbers keep their digits.
 *
 * <p>Jackson writes and reads it as the value itself, with no module to register.
 */
public final class Json {
  private final String text;

  // Jackson 2 would pass it any JSON string, as if that were JSON text.
  @JsonIgnore
  private Json(String text) {
    this.text = text;
  }

  /** Reads one JSON value. */
  public static Json parse(String text) {
    return of(JsonReader.parse(text));
  }

  /** The JSON of a tree of maps, lists, strings, numbers, booleans and nulls. */
  @JsonCreator
  public static Json of(@Nullable Object tree) {
    return tree instanceof Json json ? json : new Json(JsonWriter.exact(tree));
  }

  /** A fresh tree of maps, lists, strings, {@link java.math.BigDecimal}s, booleans and nulls. */
  @JsonValue
  public @Nullable Object toTree() {
    return JsonReader.parse(text);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Json json && text.equals(json.text);
  }

  @Override
  public int hashCode() {
    return text.hashCode();
  }

  /** The value as compact JSON. */
  @Override
  public String toString() {
    return text;
  }
}
