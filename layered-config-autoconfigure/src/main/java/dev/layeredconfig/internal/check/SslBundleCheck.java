package dev.layeredconfig.internal.check;

import java.io.FileNotFoundException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.bind.BindInputs;
import dev.layeredconfig.internal.bind.ProblemCollector;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.key.Spelling;
import dev.layeredconfig.internal.secrecy.SecretTexts;
import dev.layeredconfig.internal.settings.Settings;
import dev.layeredconfig.internal.stack.Redaction;
import dev.layeredconfig.internal.stack.Resolved;
import dev.layeredconfig.internal.stack.Stack;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.autoconfigure.ssl.PropertiesSslBundle;
import org.springframework.boot.autoconfigure.ssl.SslProperties;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.io.ApplicationResourceLoader;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.io.ResourceLoader;
import org.springframework.util.StringUtils;

/** Loads Boot's SSL bundles as it would, and finds the keys that name no bundle. */
public record SslBundleCheck(TypeChecker checker, BindInputs inputs, ClassLoader classLoader) {

	public static final Key BUNDLES = Key.of("spring.ssl.bundle");

	/** The web server's own settings. */
	public static final Key SERVER = Key.of("server.ssl");

	/**
	 * Checks every bundle.
	 * @param serverStarts whether a web server opens its port during the start
	 * @param othersAddBundles whether the application registers bundles in code
	 */
	public List<Finding> findings(boolean serverStarts, boolean othersAddBundles) {
		String served = serverStarts ? servedBundle() : null;
		if (served == null && !this.inputs.stack().holds(BUNDLES)) {
			return List.of();
		}
		// If this does not bind, the bean of that class has the problem.
		if (!(this.checker.bindValue(Key.of("spring.ssl"), Bindable.ofInstance(new SslProperties()), this.inputs)
			.instance() instanceof SslProperties properties)) {
			return List.of();
		}
		Map<BundleName, Supplier<SslBundle>> bundles = bundlesOf(properties, this.classLoader);
		List<Finding> findings = new ArrayList<>();
		bundles.forEach((name, bundle) -> load(name.key(), bundle, name.name().equals(served), findings));
		List<String> names = bundles.keySet().stream().map(BundleName::name).toList();
		if (served != null && !names.contains(served) && !othersAddBundles && !this.inputs.stack().mayHide(BUNDLES)) {
			findings.add(Finding.of(unknown(served, names), true, this.inputs.stack()));
		}
		return findings;
	}

	/** Returns what makes each bundle that some properties define. */
	public static Map<BundleName, Supplier<SslBundle>> bundlesOf(SslProperties properties, ClassLoader classLoader) {
		ResourceLoader files = ApplicationResourceLoader.get(classLoader);
		Map<BundleName, Supplier<SslBundle>> bundles = new LinkedHashMap<>();
		properties.getBundle()
			.getPem()
			.forEach(
					(name, pem) -> bundles.put(new BundleName("pem", name), () -> PropertiesSslBundle.get(pem, files)));
		properties.getBundle()
			.getJks()
			.forEach(
					(name, jks) -> bundles.put(new BundleName("jks", name), () -> PropertiesSslBundle.get(jks, files)));
		return bundles;
	}

	/**
	 * Has a bundle read its keys and certificates, which Boot puts off until their first
	 * use.
	 */
	public static SslBundle loaded(SslBundle bundle) {
		bundle.getManagers().getKeyManagerFactory();
		bundle.getManagers().getTrustManagerFactory();
		return bundle;
	}

	private @Nullable String servedBundle() {
		Resolved enabled = this.inputs.stack().effective(SERVER.append("enabled"));
		Resolved name = this.inputs.stack().effective(SERVER.append("bundle"));
		boolean on = enabled == null || (!enabled.unavailable() && Settings.isOn(String.valueOf(enabled.text())));
		return (on && name != null && !name.unavailable() && StringUtils.hasLength(name.text())) ? name.text() : null;
	}

	private Problem unknown(String name, List<String> names) {
		Key key = SERVER.append("bundle");
		String closest = Spelling.closest(name, names);
		return new Problem(Problem.Kind.INVALID, key.toString(),
				Objects.requireNonNull(this.inputs.stack().find(key)).origin(),
				"names no bundle; " + ((closest != null) ? "did you mean " + closest + "?"
						: "define it under " + BUNDLES + ".pem or " + BUNDLES + ".jks"));
	}

	private void load(Key key, Supplier<SslBundle> bundle, boolean served, List<Finding> findings) {
		Stack stack = this.inputs.stack();
		List<Resolved> values = stack.sources()
			.stream()
			.flatMap((source) -> source.keysBelow(key).stream())
			.map(stack::effective)
			.filter(Objects::nonNull)
			.toList();
		if (stack.mayHide(key) || values.stream().anyMatch(SslBundleCheck::needsDeviceOrNetwork)) {
			return;
		}
		try {
			loaded(bundle.get());
		}
		catch (RuntimeException ex) {
			Throwable cause = NestedExceptionUtils.getMostSpecificCause(ex);
			boolean absent = cause instanceof FileNotFoundException || cause instanceof NoSuchFileException;
			Redaction redaction = new Redaction(stack);
			String reason = redaction.texts()
				.scrub(String.valueOf(cause.getMessage()),
						values.stream()
							.filter((value) -> String.valueOf(value.text()).contains("-----BEGIN")
									|| (redaction.masks(value.value().key(), value)
											&& !String.valueOf(value.text()).matches("(file|classpath):.*")))
							.map((value) -> String.valueOf(value.text()))
							.toList(),
						List.of("certificate", "private", "password", "keystore"));
			if (absent && SecretTexts.MASK.equals(reason)) {
				reason = "a secret in it is neither PEM text nor the path of a file";
			}
			Problem problem = new Problem(absent ? Problem.Kind.NOT_FOUND : Problem.Kind.INVALID, key.toString(),
					values.isEmpty() ? null : values.get(0).value().origin(),
					"does not load" + ((reason != null) ? ": " + ProblemCollector.abridge(reason) : "")
							+ "; correct its files, passwords and alias");
			// An offline check runs where the deployment's files are not.
			findings.add(Finding.of(problem, served && !(absent && this.inputs.offline()), stack));
		}
	}

	private static boolean needsDeviceOrNetwork(Resolved value) {
		return String.valueOf(value.text()).matches("(?is)pkcs11|(https?|ftp)://.*");
	}

	/**
	 * A bundle.
	 *
	 * @param format {@code pem} or {@code jks}
	 */
	public record BundleName(String format, String name) {

		public Key key() {
			return BUNDLES.append(this.format).append(this.name);
		}

	}

}
