//! `read_npy` and `write_npy`, for each type that has them.

use std::io::{Read, Write};

use super::element::Dtype;
use super::{NpyElement, NpyError, NpyErrorKind, data, header};
use crate::density::DensityMatrix;
use crate::shape::Angled;
use crate::{Array, Complex, DynArray, Real};

impl<T: NpyElement, const R: usize> Array<T, R> {
    /// Reads what `numpy.save` wrote, in either byte order and in C or Fortran order.
    ///
    /// It stops after the last element, so `&mut file` can be read again for the next array. The reader needs no
    /// buffer. Memory is taken as the data arrive, and twice over for Fortran order unless the array is square.
    ///
    /// ```no_run
    /// # use {moa_runtime::Array, std::fs::File};
    /// let field = Array::<f64, 2>::read_npy(File::open("field.npy")?)?;
    /// # Ok::<(), moa_runtime::NpyError>(())
    /// ```
    ///
    /// # Errors
    /// If the file is not `.npy`, is cut short, or has another element type or rank; if the reader fails; or if the
    /// memory cannot be had.
    pub fn read_npy(mut reader: impl Read) -> Result<Self, NpyError> {
        let header = header::read(&mut reader, Dtype::of::<T>())?;
        let Ok(shape) = header.shape[..].try_into() else {
            let (rank, shape) = (header.shape.len(), Angled(&header.shape));
            let message =
                format_args!("the file has rank {rank}, with shape {shape}, but rank {R} was asked for");
            return Err(NpyError::new(NpyErrorKind::Mismatch, message));
        };
        Ok(Self::from_parts(shape, data::read(&mut reader, &header)?))
    }

    /// Writes a file for `numpy.load`: version 1, little-endian, in C order. The writer needs no buffer, and is flushed.
    ///
    /// ```
    /// # use moa_runtime::Array;
    /// let (a, mut file) = (Array::from_fn([2, 3], |[i, j]| i < j), Vec::new());
    /// a.write_npy(&mut file)?;
    /// assert_eq!(Array::read_npy(file.as_slice())?, a);
    /// # Ok::<(), moa_runtime::NpyError>(())
    /// ```
    ///
    /// # Errors
    /// If there are more than NumPy's 64 axes, or if the writer fails, which may leave part of a file.
    pub fn write_npy(&self, mut writer: impl Write) -> Result<(), NpyError> {
        data::write(&mut writer, &self.shape(), self.as_slice())
    }
}

impl<T: NpyElement> DynArray<T> {
    /// As [`Array::read_npy`], for a file of any rank.
    ///
    /// ```no_run
    /// # use {moa_runtime::DynArray, std::fs::File};
    /// println!("{:?}", DynArray::<f32>::read_npy(File::open("weights.npy")?)?.shape());
    /// # Ok::<(), moa_runtime::NpyError>(())
    /// ```
    pub fn read_npy(mut reader: impl Read) -> Result<Self, NpyError> {
        let header = header::read(&mut reader, Dtype::of::<T>())?;
        Ok(Self::from_parts(&header.shape, data::read(&mut reader, &header)?))
    }

    /// As [`Array::write_npy`].
    ///
    /// ```no_run
    /// # use {moa_runtime::DynArray, std::fs::File};
    /// DynArray::<f32>::zeros(&[2, 3, 4]).write_npy(File::create("weights.npy")?)?;
    /// # Ok::<(), moa_runtime::NpyError>(())
    /// ```
    pub fn write_npy(&self, mut writer: impl Write) -> Result<(), NpyError> {
        data::write(&mut writer, self.shape(), self.as_slice())
    }
}

impl<T: Real> DensityMatrix<T> {
    /// Reads a complex `2ⁿ × 2ⁿ` matrix, such as the `data` of Qiskit's `DensityMatrix`. As in
    /// [`from_vec`](Self::from_vec), its trace and Hermiticity are not checked.
    ///
    /// ```no_run
    /// # use {moa_runtime::density::DensityMatrix, std::fs::File};
    /// println!("{}", DensityMatrix::<f64>::read_npy(File::open("rho.npy")?)?.purity());
    /// # Ok::<(), moa_runtime::NpyError>(())
    /// ```
    ///
    /// # Errors
    /// As [`Array::read_npy`]; and if the shape is any other, or an element is not finite.
    pub fn read_npy(mut reader: impl Read) -> Result<Self, NpyError> {
        let header = header::read(&mut reader, Dtype::of::<Complex<T>>())?;
        if !matches!(header.shape[..], [rows, columns] if rows == columns && rows.is_power_of_two()) {
            let shape = Angled(&header.shape);
            let message = format_args!("the file has shape {shape}, but a density matrix is 2ⁿ × 2ⁿ");
            return Err(NpyError::new(NpyErrorKind::Mismatch, message));
        }
        Self::from_vec(data::read(&mut reader, &header)?)
            .map_err(|error| NpyError::new(NpyErrorKind::Mismatch, error))
    }

    /// Writes the complex `2ⁿ × 2ⁿ` matrix, as [`Array::write_npy`] does.
    ///
    /// ```no_run
    /// # use {moa_runtime::density::DensityMatrix, std::fs::File};
    /// DensityMatrix::<f64>::new(3)?.write_npy(File::create("rho.npy")?)?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn write_npy(&self, mut writer: impl Write) -> Result<(), NpyError> {
        data::write(&mut writer, &[1 << self.qubits(); 2], self.as_slice())
    }
}
