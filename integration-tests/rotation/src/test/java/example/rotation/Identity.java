package example.rotation;

import java.math.BigInteger;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.Date;

import javax.security.auth.x500.X500Principal;

import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;

/** A new key, and a self-signed certificate for it. */
record Identity(KeyPair keys, X509Certificate certificate) {

	static Identity create(String name, String algorithm) throws Exception {
		KeyPair keys = KeyPairGenerator.getInstance(algorithm).generateKeyPair();
		X500Principal subject = new X500Principal("CN=" + name);
		Instant now = Instant.now();
		return new Identity(keys,
				new JcaX509CertificateConverter().getCertificate(new JcaX509v3CertificateBuilder(subject,
						BigInteger.ONE, Date.from(now.minus(Duration.ofDays(1))),
						Date.from(now.plus(Duration.ofDays(90))), subject, keys.getPublic())
					.build(new JcaContentSignerBuilder(algorithm.equals("EC") ? "SHA256withECDSA" : "SHA256withRSA")
						.build(keys.getPrivate()))));
	}

	String certificatePem() {
		return pem("CERTIFICATE", Scenario.io(this.certificate::getEncoded));
	}

	String keyPem() {
		return pem("PRIVATE KEY", this.keys.getPrivate().getEncoded());
	}

	private static String pem(String label, byte[] bytes) {
		return "-----BEGIN %s-----\n%s\n-----END %1$s-----\n".formatted(label,
				Base64.getMimeEncoder().encodeToString(bytes));
	}

}
