"""A small builder of ONNX graphs whose matrix products run in 8-bit integers."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from onnx import TensorProto, helper, numpy_helper

from recogniser.neural.spectrum import Floats

# Weights use seven of their eight bits. With all eight, sums overflow on x86 processors that
# lack VNNI, and the scores would depend on the machine.
_LARGEST_WEIGHT = 63
_RUNTIME_DOMAIN = "com.microsoft"
_RUNTIME_OPERATORS = ("DynamicQuantizeMatMul", "MultiHeadAttention", "FastGelu")
_TO_THE_END = 2**31


class Graph:
    """Values are named by strings. Those that flow are shaped [1, time, channels]."""

    def __init__(self) -> None:
        self._model = helper.make_model(
            helper.make_graph([], "vodis", [], []),
            ir_version=8,
            opset_imports=[helper.make_opsetid("", 17), helper.make_opsetid(_RUNTIME_DOMAIN, 1)],
        )
        self._graph = self._model.graph

    def input(self, name: str, channels: int) -> str:
        """Declare an input of any length."""
        shape: list[int | str] = [1, f"{name}_length", channels]
        self._graph.input.append(helper.make_tensor_value_info(name, TensorProto.FLOAT, shape))
        return name

    def apply(self, operator: str, *inputs: str | NDArray[Any], **attributes: Any) -> str:
        """Add a node. An input given as an array is stored in the graph."""
        names = [each if isinstance(each, str) else self._store(each) for each in inputs]
        output = f"value{len(self._graph.node)}"
        domain = _RUNTIME_DOMAIN if operator in _RUNTIME_OPERATORS else ""
        node = helper.make_node(operator, names, [output], domain=domain, **attributes)
        self._graph.node.append(node)
        return output

    def linear(self, value: str, weight: Floats, bias: Floats) -> str:
        """`value @ weight.T + bias`, with one quantisation step for each output channel."""
        step = np.maximum(np.abs(weight).max(axis=1), 1e-12) / _LARGEST_WEIGHT
        integers = np.round(weight.T / step).astype(np.int8)
        return self.apply("DynamicQuantizeMatMul", value, integers, step, "", bias)

    def normalise(self, value: str, gain: Floats, bias: Floats) -> str:
        """Layer normalisation over channels."""
        return self.apply("LayerNormalization", value, gain, bias)

    def convolve(self, value: str, weight: Floats, bias: Floats, **attributes: Any) -> str:
        """A centred convolution over time, in floating point."""
        reach = weight.shape[-1] // 2
        by_channel = self.apply("Transpose", value, perm=[0, 2, 1])
        result = self.apply("Conv", by_channel, weight, bias, pads=[reach, reach], **attributes)
        return self.apply("Transpose", result, perm=[0, 2, 1])

    def part(self, value: str, start: int, end: int = _TO_THE_END, *, axis: int) -> str:
        """`value[start:end]` along an axis."""
        return self.apply("Slice", value, np.array([start]), np.array([end]), np.array([axis]))

    def serialise(self, outputs: Sequence[str]) -> bytes:
        """The finished model."""
        for name in outputs:
            self._graph.output.append(helper.make_tensor_value_info(name, TensorProto.FLOAT, None))
        model: bytes = self._model.SerializeToString()
        return model

    def _store(self, array: NDArray[Any]) -> str:
        name = f"constant{len(self._graph.initializer)}"
        self._graph.initializer.append(numpy_helper.from_array(array, name))
        return name
