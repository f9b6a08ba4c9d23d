"""All that the library takes from numba and llvmlite beyond their documented interfaces.

A new minor version of numba may change any of this, so pyproject.toml caps the version. To raise the cap, install the
new version and run the tests of `tests/library`; what breaks should be in this file.
"""

import contextlib
import functools
import gc
import hashlib
import pickle
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numba
from llvmlite import binding, ir
from numba import types
from numba.core import caching, ccallback, cgutils, codegen, compiler, serialize
from numba.core.base import BaseContext as Context
from numba.core.cgutils import for_range_slice, get_or_insert_function, unpack_tuple
from numba.core.dispatcher import Dispatcher
from numba.core.errors import NumbaError
from numba.core.registry import cpu_target
from numba.core.typing import Signature, templates
from numba.extending import infer_getattr, lower_builtin, lower_getattr_generic, models, register_model

from . import interrupts

__all__ = [  # the names that are only handed on
    "Context",
    "Dispatcher",
    "NumbaError",
    "Signature",
    "for_range_slice",
    "get_or_insert_function",
    "unpack_tuple",
]

NO_REFERENCE_COUNTS = {"_nrt": False}  # an option of the compiler, under which a function cannot allocate

# llvmlite 0.44, which numba 0.61 needs, has an LLVM that reads only typed pointers. Later ones are to drop them.
_OPAQUE_POINTERS = binding.llvm_version_info >= (17,)


# A quicker way to compile. Left to itself, numba optimises every small function and makes machine code of it, and then
# does both again in each caller. Here that happens once, for the outermost function.

_UNUSED_PASSES = ("inline_closure_likes", "nopython_rewrites")  # for inner functions and array expressions


class _OutermostCode(codegen.JITCodeLibrary):
    """The code of a function that Python or C calls. It is optimised as a whole, and not first function by function."""

    def _optimize_functions(self, module: binding.ModuleRef) -> None:
        module.data_layout = self._codegen._data_layout

    def add_ir_module(self, module: ir.Module) -> None:
        """Numba forbids a C wrapper to inline its function, and the second call would slow a single neuron by 5%."""
        for wrapper in module.functions:
            if wrapper.name.startswith("cfunc."):
                for instruction in wrapper.entry_basic_block.instructions:
                    if isinstance(instruction, ir.CallInstr):
                        instruction.attributes.discard("noinline")
        super().add_ir_module(module)


class _InlinedCode(_OutermostCode):
    """The code of a function that is only ever copied into others."""

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _Compiler(compiler.Compiler):
    def compile_extra(self, function: Callable[..., Any]) -> compiler.CompileResult:
        interrupts.deliver()  # numba is ready for an error here, and a solver's loop has many functions to compile
        if self.state.library is None:
            self.state.library = _OutermostCode(self.state.targetctx.codegen(), function.__qualname__)
            self.state.library.enable_object_caching()
        was_collecting = gc.isenabled()
        gc.disable()  # numba makes millions of objects, and keeps nearly all of them
        try:
            return super().compile_extra(function)
        finally:
            if was_collecting:
                gc.enable()

    def define_pipelines(self) -> list[Any]:
        (pipeline,) = super().define_pipelines()
        pipeline.passes = [(each, words) for each, words in pipeline.passes if each.name() not in _UNUSED_PASSES]
        pipeline.finalize()
        return [pipeline]


class _Reference(types.Type):
    """A pointer to a named tuple, with the same attributes.

    Numba would pass the tuple itself as seven arguments for each of its arrays, and write code to move them all.
    """

    def __init__(self, target: types.BaseNamedTuple) -> None:
        self.target = target
        super().__init__(f"&{target.instance_class.__name__}")

    @property
    def key(self) -> types.Type:
        return self.target


@register_model(_Reference)
class _ReferenceModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _Reference) -> None:
        super().__init__(manager, kind, manager.lookup(kind.target).get_value_type().as_pointer())


@infer_getattr
class _ReferenceFields(templates.AttributeTemplate):
    key = _Reference

    def generic_resolve(self, kind: _Reference, name: str) -> types.Type | None:
        return dict(zip(kind.target.fields, kind.target)).get(name)  # with None, numba names the unknown field


@lower_getattr_generic(_Reference)
def _load_field(context: Context, builder: ir.IRBuilder, kind: _Reference, pointer: ir.Value, name: str) -> ir.Value:
    return builder.load(cgutils.gep_inbounds(builder, pointer, 0, kind.target.fields.index(name)))


def _passed_as(kind: types.Type) -> types.Type:
    if isinstance(kind, types.BaseNamedTuple) and any(isinstance(field, types.Array) for field in kind):
        return _Reference(kind)
    return kind


def register_inlined(function: Callable[..., Any], options: dict[str, Any]) -> None:
    """As `numba.extending.register_jitable`, for positional arguments.

    A caller sees the usual types, but the function gets each named tuple of arrays as a `_Reference`. It may read the
    fields of that and hand it on, but may not index, unpack or return it.
    """

    @functools.cache
    def compiled(kinds: tuple[types.Type, ...]) -> compiler.CompileResult:
        flags = compiler.Flags()
        cpu_target.options.parse_as_flags(flags, options | {"nopython": True, "forceinline": True})
        flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
        context = cpu_target.target_context
        code = _InlinedCode(context.codegen(), function.__qualname__)
        return _Compiler(cpu_target.typing_context, context, code, kinds, None, flags, {}).compile_extra(function)

    class Typing(templates.AbstractTemplate):
        key = function

        def generic(self, kinds: tuple[types.Type, ...], keywords: dict[str, types.Type]) -> Signature:
            assert not keywords, f"compiled code must call {function.__name__} with positional arguments"
            kinds = tuple(map(types.unliteral, kinds))
            return compiled(tuple(map(_passed_as, kinds))).signature.return_type(*kinds)

    templates.infer_global(function, types.Function(Typing))

    @lower_builtin(function, types.VarArg(types.Any))
    def call(context: Context, builder: ir.IRBuilder, signature: Signature, values: Sequence[ir.Value]) -> ir.Value:
        callee = compiled(tuple(map(_passed_as, signature.args)))
        context.add_linking_libs([callee.library])
        arguments = []
        for value, kind, passed_kind in zip(values, signature.args, callee.signature.args):
            needs_address = kind != passed_kind  # a tuple that the caller holds itself, and not by reference
            arguments.append(cgutils.alloca_once_value(builder, value) if needs_address else value)
        return context.call_internal(builder, callee.fndesc, callee.signature, arguments)


# The cache on disk


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:24]


class DiskCache(caching.NullCache):
    """In place of numba's own cache, which trusts a damaged file, and falls back to a folder that outlives an edit.

    Each entry has an index file to itself. Two processes that shared one could swap their entries.
    """

    def __init__(self, folder: str, name: str) -> None:
        self.folder = folder
        self.name = name

    def _file(self, signature: Signature, generator: Any) -> caching.IndexDataCacheFile:
        key = (signature, generator.magic_tuple(), sys.version, numba.__version__, numba.config.BOUNDSCHECK)
        return caching.IndexDataCacheFile(self.folder, f"{self.name}-{digest(repr(key).encode())}", None)

    def load_overload(self, signature: Signature, context: Context) -> compiler.CompileResult | None:
        context.refresh()
        try:
            checksum, content = self._file(signature, context.codegen()).load(self.name)
        except Exception:  # absent or damaged; unpickling rubbish can raise anything
            return None
        if not isinstance(content, bytes) or checksum != digest(content):
            return None
        return compiler.CompileResult._rebuild(context, *pickle.loads(content))

    def save_overload(self, signature: Signature, result: compiler.CompileResult) -> None:
        content = serialize.dumps(result._reduce())
        file = self._file(signature, result.codegen)
        with contextlib.suppress(OSError):  # with nowhere to write, each process compiles
            Path(self.folder).mkdir(parents=True, exist_ok=True)
            file.flush()
            file.save(self.name, (digest(content), content))


def jit_with_cache(function: Callable[..., Any], options: dict[str, Any], cache: DiskCache) -> Dispatcher:
    """`numba.njit`, with our compiler and our cache."""
    compiled = numba.njit(pipeline_class=_Compiler, no_cfunc_wrapper=True, **options)(function)
    compiled._cache = cache
    return _holding_interrupts(compiled)


def _holding_interrupts(function: Any) -> Dispatcher:
    """Make a jitted function hold Ctrl-C whenever a call has it compile, or load code."""
    function._compile_for_args = interrupts.held()(function._compile_for_args)
    return function


def cfunc_with_cache(
    function: Callable[..., int], signature: Signature, options: dict[str, Any], cache: DiskCache
) -> ccallback.CFunc:
    """`numba.cfunc`, with our compiler and our cache."""
    compiled: Any = ccallback.CFunc(function, (signature.args, signature.return_type), {}, options, _Compiler)
    compiled._cache = cache
    compiled.compile()
    return compiled


# A user's jitted function


@interrupts.held()
def jit_like(original: Any, function: Callable[..., Any], **options: Any) -> Dispatcher:
    """Compile `function` as `original` was compiled: with its options, its local types and any fixed signatures."""
    inherited = {name: value for name, value in original.targetoptions.items() if name != "nopython"}
    signatures = None if original._can_compile else original.nopython_signatures
    return _holding_interrupts(numba.njit(signatures, locals=original.locals, **(inherited | options))(function))


@interrupts.held()
def compiles_for(function: Any, argument_types: tuple[types.Type, ...]) -> bool:
    """Whether it can be compiled for just these types. One with fixed signatures cannot: it converts its arguments."""
    try:
        function.get_call_template(argument_types, {})
    except (NumbaError, TypeError):
        return False
    return bool(function._can_compile)


# Arrays and pointers in LLVM code


def pointer_to(element: ir.Type) -> ir.Type:
    """The type of a pointer from which `element` is loaded. Give every load its `typ`, since this may not keep it."""
    if _OPAQUE_POINTERS:
        return ir.PointerType()
    return element.as_pointer()


def call_address(builder: ir.IRBuilder, address: ir.Value, result: ir.Type, arguments: Sequence[ir.Value]) -> ir.Value:
    """Call the C function at an address. Up to llvmlite 0.50 only a typed pointer can be called."""
    function_type = ir.FunctionType(result, [argument.type for argument in arguments])
    return builder.call(builder.inttoptr(address, function_type.as_pointer()), arguments)


def call_python_source(
    context: Context,
    builder: ir.IRBuilder,
    function: Callable[..., Any],
    signature: Signature,
    arguments: Sequence[ir.Value],
) -> ir.Value:
    """Compile a plain Python function for this signature, and call it."""
    return context.compile_internal(builder, function, signature, arguments)


def element_pointer(
    context: Context,
    builder: ir.IRBuilder,
    array_type: types.Array,
    array: ir.Value,
    index: Sequence[ir.Value],
    element: ir.Type,
) -> ir.Value:
    """A pointer to an `element` that starts at array[index], with no check of the bounds and no negative indices."""
    # make_array would copy the array's fields to the stack, and thousands of such copies take LLVM minutes to undo.
    model = context.data_model_manager[array_type]
    data = model.get(builder, array, "data")
    shape = unpack_tuple(builder, model.get(builder, array, "shape"))
    strides = unpack_tuple(builder, model.get(builder, array, "strides"))
    pointer = cgutils.get_item_pointer2(context, builder, data, shape, strides, array_type.layout, index)
    # builder.bitcast would leave a typed pointer as it is, since that compares equal to an opaque one.
    cast = ir.CastInstr(builder.block, "bitcast", pointer, pointer_to(element))
    builder._insert(cast)
    return cast


def array_shape(context: Context, builder: ir.IRBuilder, array_type: types.Array, array: ir.Value) -> list[ir.Value]:
    fields = context.make_array(array_type)(context, builder, array)
    return unpack_tuple(builder, fields.shape)


def with_last_lengths(
    context: Context, builder: ir.IRBuilder, array_type: types.Array, array: ir.Value, lengths: Sequence[ir.Value]
) -> ir.Value:
    """The array, with these values for the end of its shape."""
    shape_field = context.data_model_manager[array_type].get_field_position("shape")
    for axis, length in enumerate(lengths, array_type.ndim - len(lengths)):
        array = builder.insert_value(array, length, [shape_field, axis])
    return array


def array_at(
    context: Context, builder: ir.IRBuilder, array_type: types.Array, address: ir.Value, shape: Sequence[ir.Value]
) -> ir.Value:
    """A C-ordered array over memory that someone else owns. Numba's own `carray` would need reference counts."""
    item_size = context.get_constant(types.intp, context.get_abi_sizeof(context.get_data_type(array_type.dtype)))
    strides = [item_size]
    for length in reversed(shape[1:]):
        strides.insert(0, builder.mul(strides[0], length))
    fields = context.make_array(array_type)(context, builder)
    data = builder.inttoptr(address, fields.data.type)
    context.populate_array(fields, data=data, shape=shape, strides=strides, itemsize=item_size, meminfo=None)
    return fields._getvalue()


def called_on_numbers(fun: Dispatcher) -> set[str]:
    """The names of NumPy's functions to which `fun`, as compiled so far, passes a single float first."""
    names = set()
    for compiled in fun.overloads.values():
        typed = compiled.type_annotation
        for call, signature in (getattr(typed, "calltypes", None) or {}).items():
            if getattr(call, "op", None) == "call" and signature.args and isinstance(signature.args[0], types.Float):
                callee = getattr(typed.typemap[call.func.name], "typing_key", None)
                if getattr(callee, "__module__", None) == "numpy":
                    names.add(getattr(callee, "__name__", ""))
    return names
