package dev.varve.app.json;

import static com.fasterxml.jackson.annotation.JsonInclude.Include.NON_NULL;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonRawValue;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Lists the JSON members of a record: its components in order, named in snake_case.
 *
 * <p>This takes the place of Jackson databind, whose start-up would slow every command. It follows
 * the plain forms of five Jackson annotations, which the OpenAPI generator reads too:
 *
 * <ul>
 *   <li>{@code @JsonProperty("name")} gives a member another name;
 *   <li>{@code @JsonInclude(NON_NULL)} leaves a member out when it is null;
 *   <li>{@code @JsonUnwrapped} puts the members of a record in the component's place;
 *   <li>{@code @JsonAnyGetter} does the same with the entries of a map;
 *   <li>{@code @JsonRawValue} marks a string that is compact JSON already.
 * </ul>
 */
public final class RecordMembers {
  private static final ClassValue<List<ComponentReader>> READERS =
      new ClassValue<>() {
        @Override
        protected List<ComponentReader> computeValue(Class<?> type) {
          List<ComponentReader> readers = new ArrayList<>();
          for (RecordComponent component : type.getRecordComponents()) {
            readers.add(new ComponentReader(component.getAccessor()));
          }
          return readers;
        }
      };

  private RecordMembers() {}

  /** The members by name, in order. */
  public static Map<String, @Nullable Object> of(Record record) {
    Map<String, @Nullable Object> members = new LinkedHashMap<>();
    for (ComponentReader reader : READERS.get(record.getClass())) {
      reader.addTo(members, record);
    }
    return members;
  }

  /** Reads one component of a record class as its annotations say. */
  private static final class ComponentReader {
    private final Method accessor;
    private final String name;
    private final boolean omitsNull;
    private final boolean inline;
    private final boolean raw;

    ComponentReader(Method accessor) {
      this.accessor = accessor;
      // A command's own result record is not public.
      accessor.setAccessible(true);
      JsonProperty property = accessor.getAnnotation(JsonProperty.class);
      JsonInclude include = accessor.getAnnotation(JsonInclude.class);
      name =
          property == null || property.value().isEmpty()
              ? snakeCase(accessor.getName())
              : property.value();
      inline =
          accessor.isAnnotationPresent(JsonUnwrapped.class)
              || accessor.isAnnotationPresent(JsonAnyGetter.class);
      omitsNull = inline || (include != null && include.value() == NON_NULL);
      raw = accessor.isAnnotationPresent(JsonRawValue.class);
    }

    void addTo(Map<String, @Nullable Object> members, Record record) {
      Object value = read(record);
      if (inline && value instanceof Record inner) {
        members.putAll(of(inner));
      } else if (inline && value instanceof Map<?, ?> entries) {
        for (Map.Entry<?, ?> entry : entries.entrySet()) {
          members.put(String.valueOf(entry.getKey()), entry.getValue());
        }
      } else if (raw && value instanceof String json) {
        members.put(name, new JsonText.Verbatim(json));
      } else if (value != null || !omitsNull) {
        members.put(name, value);
      }
    }

    private @Nullable Object read(Record record) {
      try {
        return accessor.invoke(record);
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("Cannot read " + accessor, e);
      }
    }

    private static String snakeCase(String camelCase) {
      StringBuilder name = new StringBuilder();
      for (int i = 0; i < camelCase.length(); i++) {
        char c = camelCase.charAt(i);
        name.append(Character.isUpperCase(c) ? "_" : "").append(Character.toLowerCase(c));
      }
      return name.toString();
    }
  }
}
