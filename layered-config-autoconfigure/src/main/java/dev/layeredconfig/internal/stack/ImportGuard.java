package dev.layeredconfig.internal.stack;

import java.util.List;
import java.util.function.Predicate;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;
import org.jspecify.annotations.Nullable;

import org.springframework.core.env.PropertySource;

/**
 * Stands among the sources while Boot imports. References are resolved only afterwards,
 * so an import that needs one would otherwise be given its text, or what follows a colon
 * in it.
 */
final class ImportGuard extends PropertySource<Predicate<String>> {

	ImportGuard(Predicate<String> isReference) {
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
