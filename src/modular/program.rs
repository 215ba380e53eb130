//! The part of a [`Tape`] that some outputs need, ready to run modulo any prime.
//!
//! The steps come in stages: those on constants alone, those that several outputs share, and then those of each output
//! in turn. So any of the outputs can be left out at a point. A slot is used again once its value has had its last use,
//! which keeps the slots in the cache.

use num_bigint::BigInt;

use super::kernels::{Aligned, Block, CHAINS, Step, Steps, WIDTH};
use super::tape::{Gate, Tape, Wire};
use super::{Field, Lanes, dot};
use crate::base::attempt::{Attempt, require};

const CONSTANT: usize = 0;
const SHARED: usize = 1;
const FIRST_OUTPUT: usize = 2;

/// Steps are reordered among this many that were recorded together, so that they still find their factors in the cache.
const WINDOW: usize = 256;

pub struct Program {
    integers: Vec<(u32, BigInt)>,
    stages: Vec<Vec<Step>>,
    factors: Vec<[u32; 2]>,
    /// The slot of each output. The inputs have the first slots.
    outputs: Vec<u32>,
    slots: usize,
}

/// The wires that each stage computes, in order.
fn stages(tape: &Tape, outputs: &[Wire]) -> Vec<Vec<usize>> {
    let mut owners: Vec<Option<usize>> = vec![None; tape.gates.len()];
    let claim = |owner: &mut Option<usize>, stage| {
        *owner = Some(if owner.is_none_or(|it| it == stage) { stage } else { SHARED })
    };
    outputs.iter().zip(FIRST_OUTPUT..).for_each(|(wire, stage)| claim(&mut owners[wire.index()], stage));
    for wire in (0..owners.len()).rev() {
        if let Some(stage) = owners[wire] {
            tape.products_of(wire).as_flattened().iter().for_each(|factor| claim(&mut owners[factor.index()], stage));
        }
    }
    let (mut stages, mut depths) = (vec![Vec::new(); FIRST_OUTPUT + outputs.len()], vec![0; owners.len()]);
    for wire in 0..owners.len() {
        if owners[wire].is_some() && !matches!(tape.gates[wire], Gate::Input) {
            let is_constant = |factor: &Wire| owners[factor.index()] == Some(CONSTANT);
            if tape.products_of(wire).as_flattened().iter().all(is_constant) {
                owners[wire] = Some(CONSTANT);
            }
            owners[wire].into_iter().for_each(|stage| stages[stage].push(wire));
            let factors = tape.products_of(wire).as_flattened().iter();
            depths[wire] = factors.map(|factor| depths[factor.index()] + 1).max().unwrap_or(0u32);
        }
    }
    // Neighbours then mostly do not need each other, and have equally many products.
    for wires in &mut stages[SHARED..] {
        wires.sort_by_key(|&wire| (wire / WINDOW, depths[wire], tape.products_of(wire).len()));
    }
    stages
}

/// Marks the runs of `steps` that can be taken at once.
fn join(mut steps: &mut [Step], factors: &[[u32; 2]]) {
    while let Some(run) = steps.first_chunk_mut::<CHAINS>() {
        let fits = |(at, step): (usize, &Step)| {
            let own = step.factors(factors);
            let is_free = run[..at].iter().all(|earlier| !own.as_flattened().contains(&earlier.slot));
            !step.inverts && own.len() == run[0].factors(factors).len() && is_free
        };
        run[0].leads = run.iter().enumerate().all(fits);
        let taken = if run[0].leads { CHAINS } else { 1 };
        steps = &mut steps[taken..];
    }
}

impl Program {
    pub fn new(tape: &Tape, outputs: &[Wire]) -> Self {
        let (stages, mut uses, mut slots) =
            (stages(tape, outputs), vec![0; tape.gates.len()], vec![0; tape.gates.len()]);
        let factors = stages.iter().flatten().flat_map(|&wire| tape.products_of(wire).as_flattened());
        // The inputs and the constants keep their slots, by a use that never comes.
        factors.chain(outputs).chain(&tape.inputs).for_each(|wire| uses[wire.index()] += 1u32);
        stages[CONSTANT].iter().for_each(|&wire| uses[wire] += 1);
        tape.inputs.iter().zip(0..).for_each(|(wire, slot)| slots[wire.index()] = slot);

        let (integers, factors, mut free) = (Vec::new(), Vec::new(), Vec::new());
        let mut program = Self { integers, stages: Vec::new(), factors, outputs: Vec::new(), slots: tape.inputs.len() };
        for (stage, wires) in stages.iter().enumerate() {
            let mut read = |wire: Wire, slots: &[u32], free: &mut Vec<u32>| {
                uses[wire.index()] -= 1;
                free.extend((uses[wire.index()] == 0).then_some(slots[wire.index()]));
                slots[wire.index()]
            };
            let mut steps = Vec::new();
            for &wire in wires {
                let start = program.factors.len() as u32;
                program
                    .factors
                    .extend(tape.products_of(wire).iter().map(|pair| pair.map(|it| read(it, &slots, &mut free))));
                slots[wire] = free.pop().unwrap_or(program.slots as u32);
                program.slots = program.slots.max(slots[wire] as usize + 1);
                match &tape.gates[wire] {
                    Gate::Integer(integer) => program.integers.push((slots[wire], integer.clone())),
                    gate => steps.push(Step {
                        slot: slots[wire],
                        products: [start, program.factors.len() as u32],
                        inverts: matches!(gate, Gate::Inverse(_)),
                        leads: false,
                    }),
                }
            }
            join(&mut steps, &program.factors);
            program.stages.push(steps);
            program.outputs.extend(stage.checked_sub(FIRST_OUTPUT).map(|at| read(outputs[at], &slots, &mut free)));
        }
        program
    }

    /// The number of products for all the outputs at one point.
    pub fn products(&self) -> usize {
        self.factors.len()
    }

    /// The outputs at `point`, in scalar arithmetic. There are none where a step divides by zero.
    pub fn values(&self, point: &[u64], field: Field) -> Option<Vec<u64>> {
        let (mut slots, mut outputs) = (point.to_vec(), Vec::new());
        slots.resize(self.slots, 0);
        self.integers.iter().for_each(|(slot, integer)| slots[*slot as usize] = field.of_big(integer));
        for (stage, steps) in self.stages.iter().enumerate() {
            for step in steps {
                let factors = step.factors(&self.factors).iter();
                let sum = dot(factors.map(|&[a, b]| (&slots[a as usize], &slots[b as usize])), field);
                slots[step.slot as usize] = if step.inverts { field.inv(sum)? } else { sum };
            }
            outputs.extend(stage.checked_sub(FIRST_OUTPUT).map(|at| slots[self.outputs[at] as usize]));
        }
        Some(outputs)
    }

    /// Prepares to run on a block of points at a time. Every input is 1 at first.
    pub fn registers(&self, lanes: Lanes) -> Attempt<Registers<'_>> {
        let mut slots = Aligned::zeros(self.slots);
        slots.fill([1.0; WIDTH]);
        for (slot, integer) in &self.integers {
            slots[*slot as usize] = [lanes.lane(lanes.field().of_big(integer)); WIDTH];
        }
        let mut registers = Registers { program: self, slots, lanes };
        registers.run(CONSTANT).map(|()| registers)
    }
}

/// A [`Program`] at work in vector lanes. It is unlucky where a step divides by zero.
pub struct Registers<'a> {
    program: &'a Program,
    slots: Aligned,
    lanes: Lanes,
}

impl Registers<'_> {
    fn run(&mut self, stage: usize) -> Attempt<()> {
        let (Self { program, slots, lanes }, mut is_defined) = (self, true);
        let invert = &mut |block: &mut Block| match lanes.inv(std::slice::from_ref(block)) {
            Some(inverse) => *block = inverse[0],
            None => is_defined = false,
        };
        lanes.run(Steps { slots, steps: &program.stages[stage], factors: &program.factors, invert });
        require(is_defined)
    }

    pub fn set(&mut self, input: usize, values: Block) {
        self.slots[input] = values;
    }

    /// Takes the steps that the outputs share, at the inputs that have been set.
    pub fn start(&mut self) -> Attempt<()> {
        self.run(SHARED)
    }

    /// After each start, the outputs must be asked for in ascending order, and at most once.
    pub fn output(&mut self, index: usize) -> Attempt<Block> {
        self.run(FIRST_OUTPUT + index).map(|()| self.slots[self.program.outputs[index] as usize])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Context;
    use crate::base::context::Instructions;

    #[test]
    fn random_programs_give_their_values_whichever_outputs_are_left_out() {
        for seed in 0..60 {
            let set = [Instructions::Portable, Instructions::Avx2, Instructions::Avx512][seed as usize % 3];
            let (ctx, mut rng) = (&Context::new(seed).with_instructions(set), fastrand::Rng::with_seed(seed));
            let (lanes, mut tape) = (Lanes::draw(ctx), Tape::new(3, ctx));
            let (field, point) = (lanes.field(), [(); 3].map(|()| lanes.field().sample(&mut rng)));
            let mut known = vec![(Wire::ZERO, 0), (Wire::ONE, 1), (tape.integer(-7), field.of_int(-7))];
            known.extend((0..3).map(|at| (tape.input(at), point[at])));
            for _ in 0..80 {
                let count = [1, 1, 2, 3, 17, 40][rng.usize(..6)];
                let pairs = Vec::from_iter((0..count).map(|_| [(); 2].map(|()| known[rng.usize(..known.len())])));
                let sum = tape.sum(pairs.iter().map(|[a, b]| [a.0, b.0]));
                let value = pairs.iter().fold(0, |sum, [a, b]| field.add(sum, field.mul(a.1, b.1)));
                known.push((sum, value));
                known.extend(tape.inverse(sum).zip(field.inv(value)).filter(|_| rng.u8(..8) == 0));
            }
            let (wires, values): (Vec<_>, Vec<_>) = (0..12).map(|_| known[rng.usize(..known.len())]).unzip();
            let program = Program::new(&tape, &wires);
            assert_eq!(program.values(&point, field).unwrap(), values);
            let mut registers = program.registers(lanes).unwrap();
            (0..3).for_each(|at| registers.set(at, [lanes.lane(point[at]); WIDTH]));
            for _ in 0..4 {
                registers.start().unwrap();
                for at in (0..wires.len()).filter(|_| rng.bool()) {
                    assert_eq!(registers.output(at).unwrap().map(|lane| lanes.element(lane)), [values[at]; WIDTH]);
                }
            }
        }
    }

    #[test]
    fn dividing_by_zero_gives_no_value() {
        let ctx = &Context::new(1);
        let (lanes, mut tape) = (Lanes::draw(ctx), Tape::new(1, ctx));
        let less_one = tape.sum([[tape.input(0), Wire::ONE], [Wire::ONE, Wire::MINUS_ONE]]);
        assert_eq!(tape.sum([[less_one, Wire::ONE], [less_one, Wire::MINUS_ONE]]), Wire::ZERO);
        assert_eq!(tape.inverse(Wire::ZERO), None);
        let inverse = tape.inverse(less_one).unwrap();
        let program = Program::new(&tape, &[inverse]);
        assert_eq!(program.values(&[1], lanes.field()), None);
        assert!(program.registers(lanes).unwrap().output(0).is_err());
    }
}
