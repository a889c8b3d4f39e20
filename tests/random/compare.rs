//! Holds an observed array against the model's, and describes the trial if they differ.

use moa_model::{Formula, SIZE_NAMES, Scalar, Tensor, Trial};

/// Each element must be as it is in one of the `allowed` arrays, which have one shape.
pub fn compare_arrays(
    formula: &Formula,
    allowed: &[&Tensor],
    observed: Option<&Tensor>,
) -> Result<(), String> {
    let shapes = [allowed.first().copied(), observed].map(|array| array.map(|array| &array.shape));
    if shapes[0] != shapes[1] {
        return Err(format!("expected the shape {:?}, but got {:?}", shapes[0], shapes[1]));
    }
    for (offset, &element) in observed.into_iter().flat_map(|array| &array.data).enumerate() {
        let choices = || allowed.iter().map(|array| array.data[offset]);
        if !choices().any(|choice| same_element(formula, choice, element)) {
            let choices = Vec::from_iter(choices().map(|choice| format!("{choice:?}"))).join(" or ");
            return Err(format!("expected {choices} at offset {offset}, but got {element:?}"));
        }
    }
    Ok(())
}

/// Rust does not fix the bits of a NaN.
fn same_element(formula: &Formula, x: Scalar, y: Scalar) -> bool {
    x.parts().into_iter().zip(y.parts()).all(|(x, y)| {
        x.to_bits() == y.to_bits() || x.is_nan() && y.is_nan() || x == y && !formula.fixes_sign_of_zero
    })
}

pub fn describe(formula: &Formula, trial: &Trial) -> String {
    let sizes = SIZE_NAMES.iter().zip(trial.sizes).map(|(name, size)| format!("{name} = {size}"));
    let amounts =
        formula.amount_names().zip(&trial.amounts).map(|(name, amount)| format!("{name} = {amount}"));
    let integers = Vec::from_iter(sizes.chain(amounts)).join(", ");
    let inputs =
        formula.inputs.iter().zip(&trial.inputs).zip(&trial.layouts).map(|((input, data), layout)| {
            format!("{}: {:?} {:?}, {layout:?}\n", input.name, input.holder, data.shape)
        });
    format!("{} with {integers}\n{}", formula.kind.type_name(), String::from_iter(inputs))
}
