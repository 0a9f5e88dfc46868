package dev.varve.records.spi;

import dev.varve.catalog.spi.ClientSchema;
import dev.varve.error.spi.Errors;
import dev.varve.records.BuiltFor;
import dev.varve.records.ColumnName;
import dev.varve.records.Pinned;
import dev.varve.records.internal.typed.JavaNames;
import dev.varve.records.internal.typed.JavaTypes;
import dev.varve.records.internal.typed.RecordMapping;
import dev.varve.schema.Column;
import dev.varve.schema.Fingerprint;
import dev.varve.schema.TableSchema;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Generates and holds the Java source of a record for a table's rows, with the table's column
 * names, fingerprint and schema.
 *
 * @param className also the name of its file, before {@code .java}
 */
public record JavaRecordGenerator(String className, String text) {
  /** The JVM allows a method 255 slots, and a method handle takes two more. */
  private static final int MAX_SLOTS = 253;

  /** Up to the end of a JSON object, and never past the JVM's limit for one string constant. */
  private static final Pattern JSON_PIECE =
      Pattern.compile("(?s).{1,4000}?(?:}],|},|\\z)|.{1,4000}");

  private static final String TEMPLATE =
      """
      // Written by `varve catalog codegen`. Write it again when the table changes.
      %s%s
      /** A row of {@link #TABLE}, in the schema of {@link #FINGERPRINT}. */
      @Pinned("%s")
      @BuiltFor({
        %s
      })
      public record %s(
          %s) {

        public static final String TABLE = %s;
        public static final Fingerprint FINGERPRINT = Fingerprint.parse("%3$s");

        /** The names of the columns, for filters and orders. */
        public static final class Columns {
      %s
          private Columns() {}
        }
      }
      """;

  /**
   * With no {@code className} it is the table's name and {@code Row}. An empty package is the
   * unnamed one.
   */
  public static JavaRecordGenerator of(
      TableSchema schema, String packageName, @Nullable String className) {
    String name = className != null ? className : JavaNames.type(schema.name()) + "Row";
    List<Column> columns = RecordMapping.columnsOf(schema);
    Set<Class<?>> used =
        new HashSet<>(List.of(Pinned.class, BuiltFor.class, Fingerprint.class, String.class));
    JavaNames names = new JavaNames();
    List<String> components = new ArrayList<>();
    StringBuilder constants = new StringBuilder();
    for (Column column : columns) {
      components.add(component(column, names.component(column.name()), columns, used));
      constants.append(
          "    public static final String %s = %s;\n"
              .formatted(names.constant(column.name()), JavaNames.literal(column.name())));
    }
    check(schema, columns, packageName, name, used);
    String imports =
        used.stream()
            .filter(type -> !type.getPackageName().equals("java.lang"))
            .map(type -> "import " + type.getName() + ";\n")
            .sorted()
            .collect(Collectors.joining());
    return new JavaRecordGenerator(
        name,
        TEMPLATE.formatted(
            packageName.isEmpty() ? "" : "package " + packageName + ";\n\n",
            imports,
            schema.fingerprint(),
            literals(schema.toJson()),
            name,
            String.join(",\n    ", components),
            JavaNames.literal(schema.name()),
            constants));
  }

  private static String literals(String json) {
    return JSON_PIECE
        .matcher(json)
        .results()
        .map(piece -> JavaNames.literal(piece.group()))
        .collect(Collectors.joining(",\n  "));
  }

  private static String component(
      Column column, String name, List<Column> columns, Set<Class<?>> used) {
    Class<?> type = JavaTypes.of(column);
    used.add(type);
    String declared = type.getSimpleName() + " " + name;
    if (!column.isNotNull()) {
      used.add(Nullable.class);
      declared = type.isArray() ? "byte @Nullable [] " + name : "@Nullable " + declared;
    }
    if (columns.stream()
        .filter(each -> ClientSchema.alike(each.name(), name))
        .toList()
        .equals(List.of(column))) {
      return declared;
    }
    used.add(ColumnName.class);
    return "@ColumnName(" + JavaNames.literal(column.name()) + ") " + declared;
  }

  private static void check(
      TableSchema schema,
      List<Column> columns,
      String packageName,
      String name,
      Set<Class<?>> used) {
    String what = "write a record for table " + schema.name();
    if (!packageName.isEmpty()
        && !Arrays.stream(packageName.split("\\.", -1)).allMatch(JavaNames::isIdentifier)) {
      throw Errors.invalid(
          what,
          Errors.quote(packageName) + " is not a package's name",
          "Give one such as com.example.shop");
    }
    if (!name.matches("[A-Z][A-Za-z0-9_]*")
        || name.equals("Columns")
        || used.stream().anyMatch(type -> type.getSimpleName().equals(name))) {
      throw Errors.invalid(
          what,
          Errors.quote(name) + " cannot be its name",
          "Give one that starts with a capital and is not a type that it uses");
    }
    if (columns.stream()
            .map(JavaTypes::of)
            .mapToInt(type -> type == long.class || type == double.class ? 2 : 1)
            .sum()
        > MAX_SLOTS) {
      throw Errors.tooLarge(
          what, "it has more columns than a Java record can", "Read its rows as Row");
    }
  }
}
