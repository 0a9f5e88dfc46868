package dev.varve.paging;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * Part of a result. Only a null {@link #cursor} means the end: a page does bounded work, so one may
 * be short, or empty, while more follows.
 *
 * <p>Jackson writes it as {@code {"items": [...], "cursor": ...}}, with no module to register.
 */
public final class Page<T> {
  private final List<T> items;
  private final @Nullable String cursor;

  private Page(List<T> items, @Nullable String cursor) {
    this.items = List.copyOf(items);
    this.cursor = cursor;
  }

  public static <T> Page<T> of(List<T> items, @Nullable String cursor) {
    return new Page<>(items, cursor);
  }

  /** The items of {@code first} and of every page after it, each fetched when it is reached. */
  public static <T> Stream<T> stream(Page<T> first, Function<String, Page<T>> next) {
    Iterator<T> all =
        new Iterator<>() {
          private Iterator<T> items = first.items.iterator();
          private @Nullable String cursor = first.cursor;

          @Override
          public boolean hasNext() {
            while (!items.hasNext() && cursor != null) {
              Page<T> page = next.apply(cursor);
              items = page.items.iterator();
              cursor = page.cursor;
            }
            return items.hasNext();
          }

          @Override
          public T next() {
            if (!hasNext()) {
              throw new NoSuchElementException();
            }
            return items.next();
          }
        };
    return StreamSupport.stream(
        Spliterators.spliteratorUnknownSize(all, Spliterator.ORDERED), false);
  }

  @JsonProperty
  public List<T> items() {
    return items;
  }

  /** What to pass for the next page, or null if this is the last. */
  @JsonProperty
  public @Nullable String cursor() {
    return cursor;
  }

  /** The same page with each item converted. */
  public <R> Page<R> map(Function<T, R> convert) {
    return new Page<>(items.stream().map(convert).toList(), cursor);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Page<?> page
        && items.equals(page.items)
        && Objects.equals(cursor, page.cursor);
  }

  @Override
  public int hashCode() {
    return Objects.hash(items, cursor);
  }

  @Override
  public String toString() {
    return items + (cursor == null ? "" : " then " + cursor);
  }
}
