package dev.varve.conformance.cli;

import static java.util.Objects.requireNonNull;

import dev.varve.conformance.StoreConformance;
import dev.varve.conformance.internal.PropertySettings;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.Stream;
import net.jqwik.api.Property;
import net.jqwik.api.lifecycle.BeforeTry;
import net.jqwik.api.lifecycle.FalsifiedSample;
import net.jqwik.api.lifecycle.PropertyExecutionResult;
import org.jspecify.annotations.Nullable;
import org.junit.platform.commons.support.AnnotationSupport;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;

/**
 * Runs one conformance property against a store URL. jqwik creates the instances, so they read
 * their parameters from a static field.
 */
final class PropertyRunner extends StoreConformance implements PropertySettings.SettingsProvider {
  private record RunParameters(
      String url,
      PropertySettings settings,
      AtomicBoolean stop,
      Consumer<PropertyResult> listener) {}

  private static @Nullable RunParameters current;

  private final RunParameters runParameters = requireNonNull(current);

  /** The name of every property. */
  static List<String> properties() {
    return methods().map(Method::getName).sorted().toList();
  }

  private static Stream<Method> methods() {
    return Stream.of(PropertyRunner.class.getMethods())
        .filter(m -> AnnotationSupport.isAnnotated(m, Property.class));
  }

  /** Runs one property. Once {@code stop} is set, no further case is tried. */
  static synchronized PropertyResult of(
      String property, String url, PropertySettings settings, AtomicBoolean stop) {
    Method method = methods().filter(m -> m.getName().equals(property)).findAny().orElseThrow();
    AtomicReference<PropertyResult> result =
        new AtomicReference<>(new PropertyResult(property, "It did not run."));
    current = new RunParameters(url, settings, stop, result::set);
    LauncherFactory.create()
        .execute(
            LauncherDiscoveryRequestBuilder.request()
                .selectors(DiscoverySelectors.selectMethod(PropertyRunner.class, method))
                .configurationParameter("jqwik.database", "")
                .configurationParameter("jqwik.seeds.whenfixed", "ALLOW")
                // Reports then go to the launcher, where nobody listens, and not to the terminal.
                .configurationParameter("jqwik.reporting.usejunitplatform", "true")
                .build());
    return requireNonNull(result.get());
  }

  @Override
  protected String url() {
    return runParameters.url();
  }

  @Override
  public PropertySettings plan() {
    return runParameters.settings();
  }

  @BeforeTry
  void stopIfAsked() {
    net.jqwik.api.Assume.that(!runParameters.stop().get());
  }

  @Override
  public void finished(String property, PropertyExecutionResult result) {
    boolean held = result.status() == PropertyExecutionResult.Status.SUCCESSFUL;
    runParameters.listener().accept(new PropertyResult(property, held ? null : explain(result)));
  }

  private static String explain(PropertyExecutionResult result) {
    StringBuilder text = new StringBuilder();
    Optional<FalsifiedSample> sample =
        result.shrunkSample().map(FalsifiedSample.class::cast).or(result::originalSample);
    for (Object argument : sample.map(FalsifiedSample::parameters).orElse(List.of())) {
      text.append("Case: ").append(argument).append('\n');
    }
    return text.append(result.throwable().map(PropertyRunner::words).orElse("No reason was given."))
        .toString();
  }

  private static String words(Throwable failure) {
    return failure instanceof AssertionError
        ? String.valueOf(failure.getMessage()).strip()
        : failure.toString();
  }
}
