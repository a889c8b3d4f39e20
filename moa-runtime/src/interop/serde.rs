//! `Array` and `DynArray` in the form that `ndarray` gives them: `Array { v: 1, dim, data }`.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use serde::de::{DeserializeSeed, Error, MapAccess, SeqAccess, Visitor};
use serde::ser::{SerializeStruct, SerializeTuple};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Array, DynArray};

const NAME: &str = "Array";
const FIELDS: &[&str] = &["v", "dim", "data"];
const VERSION: u8 = 1;

/// How a list is stored. JSON shows no difference, but a binary format gives only a sequence its length.
#[derive(Clone, Copy)]
enum Form {
    Tuple(usize),
    Sequence,
}

impl Form {
    /// The form of a shape. Past rank 6, `ndarray` has only `ArrayD`.
    fn of_rank(rank: usize) -> Self {
        if rank <= 6 { Self::Tuple(rank) } else { Self::Sequence }
    }
}

/// Written as `ndarray` writes an array of that rank.
impl<T: Serialize, const R: usize> Serialize for Array<T, R> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        write(serializer, Shape(Form::of_rank(R), &self.shape()), self.as_slice())
    }
}

/// Written as `ndarray` writes an `ArrayD`.
impl<T: Serialize> Serialize for DynArray<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        write(serializer, Shape(Form::Sequence, self.shape()), self.as_slice())
    }
}

/// Fails unless the shape has rank `R` and the elements fill it.
impl<'de, T: Deserialize<'de>, const R: usize> Deserialize<'de> for Array<T, R> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let array = deserializer.deserialize_struct(NAME, FIELDS, Fields(Form::of_rank(R), PhantomData))?;
        array.try_into().map_err(Error::custom)
    }
}

/// Fails unless the elements fill the shape.
impl<'de, T: Deserialize<'de>> Deserialize<'de> for DynArray<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_struct(NAME, FIELDS, Fields(Form::Sequence, PhantomData))
    }
}

fn write<T: Serialize, S: Serializer>(serializer: S, shape: Shape, data: &[T]) -> Result<S::Ok, S::Error> {
    let mut fields = serializer.serialize_struct(NAME, FIELDS.len())?;
    fields.serialize_field("v", &VERSION)?;
    fields.serialize_field("dim", &shape)?;
    fields.serialize_field("data", data)?;
    fields.end()
}

struct Shape<'a>(Form, &'a [usize]);

impl Serialize for Shape<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Form::Tuple(rank) = self.0 else { return self.1.serialize(serializer) };
        let mut tuple = serializer.serialize_tuple(rank)?;
        self.1.iter().try_for_each(|extent| tuple.serialize_element(extent))?;
        tuple.end()
    }
}

/// Reads the three fields, by name or by position.
struct Fields<T>(Form, PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for Fields<T> {
    type Value = DynArray<T>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an array, with the fields `v`, `dim` and `data`")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut fields: A) -> Result<Self::Value, A::Error> {
        let missing = |position| Error::invalid_length(position, &self);
        check_version(fields.next_element()?.ok_or_else(|| missing(0))?)?;
        let shape = fields.next_element_seed(Items(self.0, PhantomData))?.ok_or_else(|| missing(1))?;
        let data = fields.next_element_seed(Items(Form::Sequence, PhantomData))?.ok_or_else(|| missing(2))?;
        DynArray::from_vec(&shape, data).map_err(Error::custom)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<Self::Value, A::Error> {
        let (mut version, mut shape, mut data) = (None, None, None);
        while let Some(name) = fields.next_key_seed(FieldName)? {
            match name {
                "v" if version.is_none() => version = Some(check_version(fields.next_value()?)?),
                "dim" if shape.is_none() => shape = Some(fields.next_value_seed(Items(self.0, PhantomData))?),
                "data" if data.is_none() => {
                    data = Some(fields.next_value_seed(Items(Form::Sequence, PhantomData))?);
                }
                _ => return Err(Error::duplicate_field(name)),
            }
        }
        version.ok_or_else(|| Error::missing_field("v"))?;
        let shape = shape.ok_or_else(|| Error::missing_field("dim"))?;
        let data = data.ok_or_else(|| Error::missing_field("data"))?;
        DynArray::from_vec(&shape, data).map_err(Error::custom)
    }
}

fn check_version<E: Error>(version: u8) -> Result<(), E> {
    match version {
        VERSION => Ok(()),
        _ => Err(E::custom(format_args!("the array is of version {version}, and only {VERSION} is known"))),
    }
}

/// Reads one of [`FIELDS`].
struct FieldName;

impl<'de> DeserializeSeed<'de> for FieldName {
    type Value = &'static str;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_identifier(self)
    }
}

impl Visitor<'_> for FieldName {
    type Value = &'static str;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("`v`, `dim` or `data`")
    }

    fn visit_str<E: Error>(self, name: &str) -> Result<Self::Value, E> {
        FIELDS.iter().copied().find(|&field| field == name).ok_or_else(|| E::unknown_field(name, FIELDS))
    }

    fn visit_bytes<E: Error>(self, name: &[u8]) -> Result<Self::Value, E> {
        self.visit_str(&String::from_utf8_lossy(name))
    }
}

/// Reads a vector. Unlike `Vec`'s own impl, it returns an error when memory runs out.
struct Items<T>(Form, PhantomData<T>);

impl<'de, T: Deserialize<'de>> DeserializeSeed<'de> for Items<T> {
    type Value = Vec<T>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Vec<T>, D::Error> {
        match self.0 {
            Form::Tuple(length) => deserializer.deserialize_tuple(length, self),
            Form::Sequence => deserializer.deserialize_seq(self),
        }
    }
}

impl<'de, T: Deserialize<'de>> Visitor<'de> for Items<T> {
    type Value = Vec<T>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a sequence")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut sequence: A) -> Result<Vec<T>, A::Error> {
        // The length that the input states is not trusted.
        let mut items = Vec::new();
        while let Some(item) = sequence.next_element()? {
            if items.try_reserve(1).is_err() {
                let count = items.len();
                return Err(Error::custom(format_args!(
                    "cannot allocate room for more than {count} elements"
                )));
            }
            items.push(item);
        }
        Ok(items)
    }
}
