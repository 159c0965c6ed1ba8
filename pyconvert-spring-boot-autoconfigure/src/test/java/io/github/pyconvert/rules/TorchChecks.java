package io.github.pyconvert.rules;

import static io.github.pyconvert.testing.Callers.together;
import static io.github.pyconvert.testing.Cases.gives;
import static io.github.pyconvert.testing.Cases.list;
import static io.github.pyconvert.testing.Cases.map;
import static io.github.pyconvert.testing.Cases.refuses;
import static io.github.pyconvert.testing.TestPython.eval;
import static io.github.pyconvert.testing.TestPython.exec;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.pyconvert.Python;
import io.github.pyconvert.PythonModule;
import io.github.pyconvert.autoconfigure.EnablePython;
import io.github.pyconvert.testing.Forks;
import io.github.pyconvert.testing.TestPython;
import io.github.pyconvert.view.PyArray;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.numbers.complex.Complex;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.ParameterizedTypeReference;

/** Runs only in the {@code torch} profile, since torch is gigabytes to install. */
class TorchChecks {

    @PythonModule("torch_hinted")
    interface Tensors {
        String tensor(List<float[]> rows);

        String longs(Map<String, int[]> inputs);

        String tensor(Long[] values);

        String half(Object values);

        String brain(Object values);

        String small(byte[] unsigned, int[] signed, List<Integer> wider);
    }

    @EnablePython(modules = Tensors.class)
    static class Application {}

    @BeforeAll
    static void library() {
        exec("import torch");
    }

    @TestFactory
    Stream<DynamicTest> tensors() {
        return Stream.of(
                gives("torch.arange(4).reshape(2, 2).T", int[][].class, new int[][] {{0, 2}, {1, 3}}),
                gives("torch.ones(2, requires_grad=True) * 2", float[].class, new float[] {2, 2}),
                gives("torch.nn.Parameter(torch.ones(1, 1))", double[][].class, new double[][] {{1}}),
                gives("torch.ones(2, requires_grad=True).sum()", double.class, 2.0),
                gives("{'loss': torch.ones(2, requires_grad=True).sum()}", Map.class, map("loss", 2f)),
                gives("torch.tensor([1.5, 2.**100], dtype=torch.bfloat16)", float[].class, new float[] {1.5f, 0x1p100f
                }),
                gives(
                        "torch.tensor([1.5]).to(torch.float8_e4m3fn)",
                        new ParameterizedTypeReference<List<Double>>() {},
                        list(1.5)),
                gives("torch.tensor([1 + 2j]).conj()", Complex[].class, new Complex[] {Complex.ofCartesian(1, -2)}),
                gives("torch.eye(2).to_sparse()", int[][].class, new int[][] {{1, 0}, {0, 1}}),
                gives("torch.eye(2).to_sparse_csr()", int[][].class, new int[][] {{1, 0}, {0, 1}}),
                gives(
                        "type('Exported', (), {'__dlpack__': lambda self, **o: torch.arange(4)[1::2].__dlpack__(**o)})()",
                        int[].class,
                        new int[] {1, 3}),
                refuses(
                        "torch.zeros(1, device='meta')",
                        float[].class,
                        "it is on the device 'meta', and not on the CPU"),
                refuses(
                        "torch.zeros(1, dtype=torch.bfloat16).expand(10**7, 10**7)",
                        float[][].class,
                        "the copy would not fit into the Java heap"));
    }

    @Test
    void aViewSharesAPlainTensorAndCannotWriteToACopy() {
        exec("plain = torch.zeros(1)");
        try (PyArray shared = eval("plain").to(PyArray.class);
                PyArray copy = eval("torch.ones(1, requires_grad=True)").to(PyArray.class)) {
            exec("plain += 3");
            assertThat(shared.getDouble(0)).isEqualTo(3);
            assertThat(copy.getDouble(0)).isEqualTo(1);
            assertThat(copy.isReadOnly()).isTrue();
        }
    }

    @Test
    void aModuleWithAThreadKeepsItsGradMode() {
        TestPython.runner()
                .withUserConfiguration(Inference.class)
                .run(context -> assertThat(together(
                                8, caller -> context.getBean(Frozen.class).tracksGradients()))
                        .containsOnly(false));
    }

    @ParameterizedTest
    @ValueSource(strings = {"return", "exit", "terminate"})
    void theJvmEndsWithTorchLoaded(String how) {
        List<String> command = new ArrayList<>(List.of("sh", "-c", "\"$@\"; echo status $?", "sh"));
        command.addAll(Forks.command(List.of("-Dhow=" + how), Forks.class, TorchChecks.class.getName(), "useAndEnd"));

        assertThat(Forks.execute(Map.of(), command))
                .contains("used")
                .endsWith(how.equals("terminate") ? "status 143\n" : "status 0\n");
    }

    static void useAndEnd() {
        TestPython.runner().run(context -> {
            Python python = context.getBean(Python.class);
            python.exec("import os, time, torch");
            together(4, caller -> python.eval("torch.ones(200, 200, requires_grad=True).square().sum().backward()"));
            System.out.println("used");
            if (System.getProperty("how").equals("terminate")) {
                python.exec("os.kill(os.getpid(), 15); time.sleep(60)");
            }
        });
        if (System.getProperty("how").equals("exit")) {
            System.exit(0);
        }
    }

    @PythonModule(value = "frozen_model", thread = "model")
    interface Frozen {
        boolean tracksGradients();
    }

    @EnablePython(modules = Frozen.class)
    static class Inference {}

    @Test
    void hintsAskForTensors() {
        TestPython.runner().withUserConfiguration(Application.class).run(context -> {
            Tensors tensors = context.getBean(Tensors.class);
            assertThat(tensors.tensor(List.of(new float[] {1, 2}))).isEqualTo("torch.float32 [[1.0, 2.0]]");
            assertThat(tensors.longs(Map.of("ids", new int[] {7}))).isEqualTo("torch.int64 [7]");
            assertThatThrownBy(() -> tensors.tensor(new Long[] {1L, null})).hasMessageContaining("no nulls");
        });
    }

    @Test
    void hintsAskForNarrowTensors() {
        TestPython.runner().withUserConfiguration(Application.class).run(context -> {
            Tensors tensors = context.getBean(Tensors.class);
            assertThat(tensors.half(new float[] {1.5f, 2})).isEqualTo("torch.float16 [1.5, 2.0]");
            assertThat(tensors.brain(new double[][] {{1.001, 256}})).isEqualTo("torch.bfloat16 [[1.0, 256.0]]");
            assertThat(tensors.brain(List.of(256, 1.001))).isEqualTo("torch.bfloat16 [256.0, 1.0]");
            assertThat(tensors.small(new byte[] {-1}, new int[] {-1}, List.of(300)))
                    .isEqualTo("torch.uint8 [255], torch.int8 [-1], torch.int16 [300]");
            assertThatThrownBy(() -> tensors.half(new float[] {1, 1e6f}))
                    .hasMessageContainingAll("values[1]", "float16");
            for (Object values : List.of(new int[] {1, 257}, List.of(0.5, 257), new double[] {1, 1e39})) {
                assertThatThrownBy(() -> tensors.brain(values)).hasMessageContainingAll("values[1]", "bfloat16");
            }
        });
    }
}
