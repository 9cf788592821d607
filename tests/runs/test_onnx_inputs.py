import shutil
from pathlib import Path

import numpy as np
import onnx
from onnx import TensorProto, helper, numpy_helper


def test_a_run_keeps_the_weights_that_lay_beside_an_onnx_file(trainctl, undrawn):
    weights = np.zeros((20, 1), np.float32)
    weights[2:4, 0] = -0.5, 0.3  # pull while slow, and the more the higher the price
    given, action = (
        helper.make_tensor_value_info(name, TensorProto.FLOAT, [None, width]) for name, width in (("x", 20), ("a", 1))
    )
    node = helper.make_node("MatMul", ["x", "w"], ["a"])
    graph = helper.make_graph([node], "policy", [given], [action], [numpy_helper.from_array(weights, "w")])
    model = helper.make_model(graph, ir_version=9, opset_imports=[helper.make_opsetid("", 18)])
    Path("mine").mkdir()
    onnx.save(model, "mine/policy.onnx", save_as_external_data=True, location="policy.onnx.data", size_threshold=0)
    first = trainctl.run("eval", "algo=onnx", "algo.path=mine/policy.onnx")
    shutil.rmtree("mine")
    assert trainctl.run("eval", "run=run", into="again") == first
