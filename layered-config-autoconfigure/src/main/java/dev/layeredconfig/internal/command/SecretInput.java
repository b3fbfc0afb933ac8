package dev.layeredconfig.internal.command;

import java.io.Console;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Method;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;
import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.internal.format.BoundedFileReader;
import dev.layeredconfig.internal.format.Text;
import dev.layeredconfig.spi.Limits;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

import org.springframework.util.ReflectionUtils;

/**
 * Where {@code set} gets its value. One in the bootstrap registry stands in for the
 * process's.
 *
 * @param stream standard input
 * @param console the terminal to prompt on; null to read the stream
 */
public record SecretInput(InputStream stream, @Nullable Console console) {

	/** Linux drops the rest of a typed line after this many bytes, and says nothing. */
	private static final int TERMINAL_LINE = 4095;

	static SecretInput ofProcess() {
		Console console = System.console();
		// Java 22 to 24 have a console even if the input is a pipe.
		Method isTerminal = ReflectionUtils.findMethod(Console.class, "isTerminal");
		if (console != null
				&& (isTerminal == null || Boolean.TRUE.equals(ReflectionUtils.invokeMethod(isTerminal, console)))) {
			return new SecretInput(System.in, console);
		}
		if (inputIsTerminal()) {
			throw refusal("cannot be typed unseen while the output is redirected; pipe it in, or do not redirect");
		}
		return new SecretInput(System.in, null);
	}

	private static boolean inputIsTerminal() {
		try {
			return Path.of("/dev/stdin").toRealPath().toString().matches("/dev/(pts/|tty).*");
		}
		catch (IOException noSuchDevice) {
			return false;
		}
	}

	/** Reads the value. Text loses one final line end, which {@code echo} adds. */
	byte[] read(String key, Limits limits) {
		byte[] value = (this.console != null) ? prompt(this.console, key) : piped(limits);
		if (value.length == 0) {
			throw refusal("is empty; pipe it to standard input or type it at the prompt, or remove the key with unset");
		}
		return value;
	}

	private byte[] piped(Limits limits) {
		try {
			byte[] bytes = BoundedFileReader.read(this.stream, limits);
			String text = Text.utf8(bytes);
			if (text == null) {
				return bytes;
			}
			int lineEnd = text.endsWith("\r\n") ? 2 : text.endsWith("\n") ? 1 : 0;
			return Arrays.copyOf(bytes, bytes.length - lineEnd);
		}
		catch (IOException ex) {
			throw refusal("cannot be read from standard input; pipe it in, or redirect a file");
		}
		catch (SourceException ex) {
			throw refusal(ex.getMessage());
		}
	}

	private static byte[] prompt(Console console, String key) {
		char[] typed = console.readPassword("Value of %s: ", key);
		if (typed == null || typed.length == 0) {
			return new byte[0];
		}
		if (!Arrays.equals(typed, console.readPassword("Once more: "))) {
			throw refusal("was typed differently the second time; try again, and pipe in a value of several lines");
		}
		String text = new String(typed);
		if (text.indexOf('\uFFFD') >= 0) {
			throw refusal("has characters that this terminal's encoding lacks; set LC_ALL=C.UTF-8, or pipe it in");
		}
		byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
		if (bytes.length >= TERMINAL_LINE) {
			throw refusal("is so long that the terminal may have cut it short; pipe it in");
		}
		return bytes;
	}

	private static InvalidConfigException refusal(String message) {
		return new InvalidConfigException(List.of(new Problem(Kind.INVALID, "the value", null, message)));
	}

}
