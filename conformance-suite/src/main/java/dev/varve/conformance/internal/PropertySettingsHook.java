package dev.varve.conformance.internal;

import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.lifecycle.AroundPropertyHook;
import net.jqwik.api.lifecycle.PropertyAttributes;
import net.jqwik.api.lifecycle.PropertyExecutionResult;
import net.jqwik.api.lifecycle.PropertyExecutor;
import net.jqwik.api.lifecycle.PropertyLifecycleContext;

/**
 * A jqwik hook that sets each property's seed, tries and shrinking: from the test class if it is a
 * {@link PropertySettings.SettingsProvider}, or else from the system properties {@code varve.seed}
 * and {@code varve.tries}.
 */
public final class PropertySettingsHook implements AroundPropertyHook {
  @Override
  public PropertyExecutionResult aroundProperty(
      PropertyLifecycleContext context, PropertyExecutor property) throws Throwable {
    PropertySettings.SettingsProvider provider =
        context.testInstance() instanceof PropertySettings.SettingsProvider instance
            ? instance
            : null;
    PropertySettings settings =
        provider != null
            ? provider.plan()
            : new PropertySettings(
                Long.getLong("varve.seed", 1), Integer.getInteger("varve.tries", 10), true);
    PropertyAttributes attributes = context.attributes();
    attributes.setSeed(Long.toString(settings.seed()));
    attributes.setShrinking(settings.shrink() ? ShrinkingMode.BOUNDED : ShrinkingMode.OFF);
    if (context.targetMethod().getParameterCount() > 0) {
      attributes.setTries(settings.tries());
    }
    PropertyExecutionResult result = property.execute();
    if (provider != null) {
      provider.finished(context.targetMethod().getName(), result);
    }
    return result;
  }
}
