package dev.layeredconfig.aws.internal;

import java.security.GeneralSecurityException;
import java.util.concurrent.atomic.AtomicBoolean;

import javax.crypto.Mac;
import javax.net.ssl.SSLContext;

/**
 * Loads the JDK's TLS classes and trust store on another thread while the SDK loads its
 * own. The HTTP client needs them next, and they are a good part of a cold start.
 */
final class TlsHeadStart {

	private static final AtomicBoolean BEGUN = new AtomicBoolean();

	private TlsHeadStart() {
	}

	static void begin() {
		if (!BEGUN.getAndSet(true)) {
			Thread thread = new Thread(TlsHeadStart::load, "layered-config-aws-tls");
			thread.setDaemon(true);
			thread.start();
		}
	}

	private static void load() {
		try {
			SSLContext.getInstance("TLS").init(null, null, null);
			Mac.getInstance("HmacSHA256");
		}
		catch (GeneralSecurityException | RuntimeException ex) {
			// The client meets the same fault, and reports it.
		}
	}

}
