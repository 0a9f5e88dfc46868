package dev.varve.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.catalog.Catalog;
import dev.varve.catalog.EnsureOptions;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.memory.spi.MemoryStore;
import dev.varve.ports.Randomness;
import dev.varve.ports.Signer;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Store;
import dev.varve.records.Row;
import dev.varve.schema.Column;
import dev.varve.schema.ColumnType;
import dev.varve.schema.Index;
import dev.varve.schema.TableSchema;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantView;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.AbstractThrowableAssert;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** A fresh in-memory store with a test clock, and the tenant {@code acme}. */
public abstract class InMemoryFixture {
  protected static final EnsureOptions BREAKING = EnsureOptions.defaults().allowBreaking(true);

  protected final TestTime time = new TestTime();
  protected final Signer signer = Signer.seeded(1);
  protected final Store store = new MemoryStore(time);
  protected final Varve varve = open(store, 1);
  protected final Tenant acme = createTenant("acme");
  protected final Catalog catalog = acme.catalog();

  /** Another process on the same data. */
  protected final Varve open(Store on, long seed) {
    return Varve.builder().time(time).randomness(Randomness.seeded(seed)).signer(signer).open(on);
  }

  protected final Tenant createTenant(String name) {
    varve.tenants().create(name);
    return varve.as("alice").tenant(name);
  }

  /**
   * A schema from a few words: {@code schema("t", "id int64 key", "a text not_null =x", "unique
   * a")}. A column may also have {@code <former_name}.
   */
  public static TableSchema schema(String table, String... parts) {
    TableSchema.Builder builder = TableSchema.builder(table);
    List<String> key = new ArrayList<>();
    for (String part : parts) {
      List<String> words = List.of(part.split(" ", -1));
      List<String> rest = words.subList(1, words.size());
      switch (words.get(0)) {
        case "version" -> builder.version(Long.parseLong(rest.get(0)));
        case "index" -> builder.index(Index.of("by_" + String.join("_", rest), rest));
        case "unique" -> builder.index(Index.of("one_" + String.join("_", rest), rest).unique());
        default -> builder.column(column(words, key));
      }
    }
    return builder.primaryKey(key).build();
  }

  private static Column column(List<String> words, List<String> key) {
    Column column = Column.of(words.get(0), ColumnType.parse(words.get(1)));
    for (String word : words.subList(2, words.size())) {
      if (word.equals("key")) {
        key.add(column.name());
      } else if (word.equals("not_null")) {
        column = column.notNull();
      } else {
        column =
            word.startsWith("=")
                ? column.withDefault(word.substring(1))
                : column.renamedFrom(word.substring(1));
      }
    }
    return column;
  }

  /** A row from names and values in turn. */
  public static Row row(Object... namesAndValues) {
    Map<String, Object> values = new LinkedHashMap<>();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      values.put((String) namesAndValues[i], namesAndValues[i + 1]);
    }
    return Row.of(values);
  }

  public static AbstractThrowableAssert<?, ?> assertRefused(ErrorCode code, ThrowingCallable call) {
    return assertThatThrownBy(call)
        .isInstanceOfSatisfying(
            VarveException.class,
            failure -> assertThat(failure.code()).as(failure.getMessage()).isEqualTo(code));
  }

  /** How many of acme's keys are in a family. */
  protected final int storedKeys(Keyspace.Family family) {
    return store.read(
        snapshot ->
            new TenantView(new Partition("acme"), snapshot)
                .scan(family.all(), false, Integer.MAX_VALUE, Integer.MAX_VALUE)
                .items()
                .size());
  }
}
