package dev.layeredconfig.scenario;

import dev.layeredconfig.annotation.EnvName;
import dev.layeredconfig.annotation.Strict;
import jakarta.validation.constraints.Max;

import org.springframework.boot.context.properties.ConfigurationProperties;

/** The manual's JavaBean. */
@Strict
@ConfigurationProperties("mail")
public class MailProperties {

	@EnvName("SMTP_HOST")
	private String host;

	@Max(65535)
	private int port = 25;

	public void setHost(String host) {
		this.host = host;
	}

	public void setPort(int port) {
		this.port = port;
	}

}
