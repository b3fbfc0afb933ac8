package dev.layeredconfig.internal.boot;

import java.util.List;
import java.util.function.Predicate;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;
import org.jspecify.annotations.Nullable;

import org.springframework.core.env.PropertySource;

/**
 * Fails an import that needs a reference. References are resolved only after Boot has
 * imported, so the import would otherwise get the reference's own text.
 */
final class ImportGuardPropertySource extends PropertySource<Predicate<String>> {

	ImportGuardPropertySource(Predicate<String> isReference) {
		super("layered-config import guard", isReference);
	}

	@Override
	public @Nullable Object getProperty(String name) {
		if (name.indexOf('@') > 0 && this.source.test(name)) {
			throw new InvalidConfigException(List.of(new Problem(Problem.Kind.UNRESOLVED, "spring.config.import", null,
					"needs ${" + name.split("\\|", 2)[0]
							+ "}, but Boot imports before references are resolved; give that "
							+ "setting as a variable, or import it with sops: or dotenv: in a later document "
							+ "(after ---), which Boot imports first")));
		}
		return null;
	}

}
