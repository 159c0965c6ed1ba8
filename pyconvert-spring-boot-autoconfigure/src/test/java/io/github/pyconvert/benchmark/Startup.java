package io.github.pyconvert.benchmark;

import io.github.pyconvert.autoconfigure.EnablePython;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.annotation.Configuration;

/** Starts an otherwise empty application, with or without pyconvert, and prints how many milliseconds that took. */
public final class Startup {

    private Startup() {}

    public static void main(String[] arguments) {
        long start = System.nanoTime();
        SpringApplication application = new SpringApplication(arguments[0].equals("with") ? With.class : Without.class);
        application.setWebApplicationType(WebApplicationType.NONE);
        application.run("--pyconvert.python.requirements=classpath:benchmark-requirements.txt");
        System.out.println((System.nanoTime() - start) / 1_000_000);
    }

    @EnablePython
    static class With {}

    @Configuration(proxyBeanMethods = false)
    static class Without {}
}
