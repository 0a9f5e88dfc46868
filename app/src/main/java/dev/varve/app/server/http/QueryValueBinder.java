package dev.varve.app.server.http;

import io.micronaut.core.convert.ArgumentConversionContext;
import io.micronaut.core.type.Argument;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.annotation.QueryValue;
import io.micronaut.http.bind.binders.AnnotatedRequestArgumentBinder;
import io.micronaut.http.bind.binders.TypedRequestArgumentBinder;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Binds every {@code @QueryValue} from the strictly decoded URL, in place of Micronaut's lenient
 * binder. A parameter that is absent or empty gives false, 0, null or an empty list. Numbers are
 * counts, so they cannot be negative.
 */
@Singleton
final class QueryValueBinder
    implements AnnotatedRequestArgumentBinder<QueryValue, Object>,
        TypedRequestArgumentBinder<Object> {
  @Override
  public Class<QueryValue> getAnnotationType() {
    return QueryValue.class;
  }

  @Override
  public Argument<Object> argumentType() {
    return Argument.OBJECT_ARGUMENT;
  }

  @Override
  public List<Class<?>> superTypes() {
    return List.of(boolean.class, int.class, long.class);
  }

  @Override
  public BindingResult<Object> bind(
      ArgumentConversionContext<Object> context, HttpRequest<?> request) {
    RequestTarget target =
        (RequestTarget) request.getAttribute(RequestAttributes.TARGET).orElseThrow();
    Optional<Object> value = Optional.ofNullable(read(context.getArgument(), target));
    return () -> value;
  }

  private static @Nullable Object read(Argument<?> argument, RequestTarget target) {
    String name = RouteDeclaration.queryName(argument);
    Class<?> type = argument.getType();
    if (type == String.class) {
      return target.text(name);
    } else if (type == List.class) {
      return target.all(name);
    } else if (type == boolean.class) {
      return target.flag(name);
    } else if (type == int.class) {
      return (int) Math.min(target.count(name, 0), Integer.MAX_VALUE);
    } else if (type == long.class) {
      return target.count(name, 0);
    } else if (type == Long.class) {
      return target.text(name) == null ? null : target.count(name, 0);
    }
    throw new IllegalStateException("No query parameter can be a " + type);
  }
}
