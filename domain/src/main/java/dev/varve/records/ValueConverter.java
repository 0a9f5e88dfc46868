package dev.varve.records;

import java.util.function.Function;

/**
 * Stores a class of your own as a class that Varve knows. Once it is given to {@code
 * Varve.Builder.converter}, the class works in records, inside JSON, and in rows, keys and filters.
 *
 * <pre>{@code
 * ValueConverter.of(Duration.class, Long.class, Duration::toMillis, Duration::ofMillis)
 * }</pre>
 *
 * <p>Neither function is called with null. Filters and indexes compare the stored values.
 *
 * @param <T> your class. The converter also serves its subclasses.
 * @param <S> the class that is stored: any that a record's component may have without a converter
 */
public final class ValueConverter<T, S> {
  private final Class<T> type;
  private final Class<S> storedType;
  private final Function<? super T, ? extends S> toStored;
  private final Function<? super S, ? extends T> fromStored;

  private ValueConverter(
      Class<T> type,
      Class<S> storedType,
      Function<? super T, ? extends S> toStored,
      Function<? super S, ? extends T> fromStored) {
    this.type = type;
    this.storedType = storedType;
    this.toStored = toStored;
    this.fromStored = fromStored;
  }

  public static <T, S> ValueConverter<T, S> of(
      Class<T> type,
      Class<S> storedType,
      Function<? super T, ? extends S> toStored,
      Function<? super S, ? extends T> fromStored) {
    return new ValueConverter<>(type, storedType, toStored, fromStored);
  }

  public Class<T> type() {
    return type;
  }

  public Class<S> storedType() {
    return storedType;
  }

  public S toStored(T value) {
    return toStored.apply(value);
  }

  public T fromStored(S stored) {
    return fromStored.apply(stored);
  }
}
