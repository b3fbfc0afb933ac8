package dev.layeredconfig.autoconfigure;

import java.util.List;

import dev.layeredconfig.Explanation;
import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Plan;
import dev.layeredconfig.Problem;
import dev.layeredconfig.Secret;
import dev.layeredconfig.Timeout;
import dev.layeredconfig.internal.audit.AuditFinding;
import dev.layeredconfig.internal.boot.BootBinding;
import dev.layeredconfig.internal.boot.StandaloneFactory;
import dev.layeredconfig.internal.check.SecretConstraints;
import dev.layeredconfig.internal.report.Explainer;
import dev.layeredconfig.internal.report.Manual;
import dev.layeredconfig.internal.settings.Settings;
import dev.layeredconfig.internal.sops.SopsSettings;
import org.jspecify.annotations.Nullable;

import org.springframework.aot.hint.BindingReflectionHintsRegistrar;
import org.springframework.aot.hint.MemberCategory;
import org.springframework.aot.hint.ReflectionHints;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;
import org.springframework.aot.hint.TypeReference;
import org.springframework.boot.context.properties.BoundConfigurationProperties;
import org.springframework.boot.context.properties.bind.BindableRuntimeHintsRegistrar;

/** What a native image must keep for the library. */
final class LayeredConfigRuntimeHintsRegistrar implements RuntimeHintsRegistrar {

	@Override
	public void registerHints(RuntimeHints hints, @Nullable ClassLoader classLoader) {
		BindableRuntimeHintsRegistrar.forTypes(Settings.class, SopsSettings.class).registerHints(hints);
		hints.resources()
			.registerPattern("META-INF/layered-config/*")
			.registerPattern("META-INF/spring-configuration-metadata.json")
			.registerPattern("META-INF/services/" + LayeredConfig.Factory.class.getName())
			.registerPattern("META-INF/services/jakarta.validation.ConstraintValidator");
		ReflectionHints reflection = hints.reflection();
		reflection.registerType(StandaloneFactory.class, MemberCategory.INVOKE_PUBLIC_CONSTRUCTORS);
		reflection.registerType(TypeReference.of(BootBinding.DEDUCER), MemberCategory.INVOKE_DECLARED_CONSTRUCTORS,
				MemberCategory.INVOKE_DECLARED_METHODS);
		reflection.registerType(BoundConfigurationProperties.class, MemberCategory.INVOKE_DECLARED_METHODS);
		for (String validator : List.of("Blankness", "Emptiness", "Length", "Form")) {
			reflection.registerType(TypeReference.of(SecretConstraints.class.getName() + "$" + validator),
					MemberCategory.INVOKE_PUBLIC_CONSTRUCTORS);
		}
		for (String logback : List.of("classic.Logger", "classic.spi.LoggingEvent", "classic.spi.ThrowableProxy")) {
			reflection.registerTypeIfPresent(classLoader, "ch.qos.logback." + logback,
					MemberCategory.ACCESS_DECLARED_FIELDS);
		}
		reflection.registerTypeIfPresent(classLoader, "org.apache.logging.log4j.core.async.AsyncLoggerConfig",
				MemberCategory.ACCESS_DECLARED_FIELDS);
		new BindingReflectionHintsRegistrar().registerReflectionHints(reflection, Secret.class, Timeout.class,
				Problem.class, AuditFinding.class, Explanation.class, Plan.Change.class, Explainer.SourceSummary.class,
				Manual.Row.class);
	}

}
