//! A partition that can be refined in time proportional to the elements that are marked.

use crate::automaton::Rows;

/// A block is `elements[start..end]`. Its marked elements come first, up to `marked`.
#[derive(Clone, Copy)]
struct Block {
    start: u32,
    marked: u32,
    end: u32,
}

#[derive(Clone, Copy, Default)]
struct Place {
    block: u32,
    position: u32,
}

/// A partition of the numbers `0..n`.
pub(in crate::algorithms) struct Partition {
    elements: Vec<u32>,
    places: Vec<Place>,
    blocks: Vec<Block>,
    /// The blocks that have a marked element.
    touched: Vec<u32>,
}

impl Partition {
    /// One block for each row that is not empty, with the largest first.
    pub fn new(groups: &Rows<u32>) -> Self {
        let elements = groups.items().to_vec();
        let mut spans: Vec<_> =
            (0..groups.len()).map(|row| groups.span(row)).filter(|span| !span.is_empty()).collect();
        spans.sort_by_key(|span| std::cmp::Reverse(span.len()));
        let mut places = vec![Place::default(); elements.len()];
        let mut blocks = Vec::with_capacity(elements.len());
        for span in spans {
            let (block, start, end) = (blocks.len() as u32, span.start as u32, span.end as u32);
            for position in start..end {
                places[elements[position as usize] as usize] = Place { block, position };
            }
            blocks.push(Block { start, marked: start, end });
        }
        Self { elements, places, blocks, touched: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.blocks.len()
    }

    #[inline]
    pub fn members(&self, block: usize) -> &[u32] {
        let Block { start, end, .. } = self.blocks[block];
        &self.elements[start as usize..end as usize]
    }

    pub fn block_of(&self, element: u32) -> u32 {
        self.places[element as usize].block
    }

    #[inline]
    pub fn is_alone(&self, element: u32) -> bool {
        self.members(self.places[element as usize].block as usize).len() == 1
    }

    /// Marks an element that is not marked yet.
    #[inline]
    pub fn mark(&mut self, element: u32) {
        let place = self.places[element as usize];
        let block = &mut self.blocks[place.block as usize];
        if block.end - block.start == 1 {
            return;
        }
        if block.marked == block.start {
            self.touched.push(place.block);
        }
        let other = std::mem::replace(&mut self.elements[block.marked as usize], element);
        self.elements[place.position as usize] = other;
        self.places[other as usize].position = place.position;
        self.places[element as usize].position = block.marked;
        block.marked += 1;
    }

    /// Parts the marked elements of each block from the others, and clears the marks.
    /// The smaller half becomes a new block at the end.
    #[inline]
    pub fn split(&mut self) {
        while let Some(touched) = self.touched.pop() {
            let Block { start, marked, end } = self.blocks[touched as usize];
            let halves = [(start, marked), (marked, end)].map(|(start, end)| Block {
                start,
                marked: start,
                end,
            });
            let smaller = usize::from(end - marked < marked - start);
            self.blocks[touched as usize] = halves[1 - smaller];
            if marked < end {
                let new = halves[smaller];
                for &element in &self.elements[new.start as usize..new.end as usize] {
                    self.places[element as usize].block = self.blocks.len() as u32;
                }
                self.blocks.push(new);
            }
        }
    }

    /// The block of each element.
    pub fn into_blocks(self) -> Vec<u32> {
        self.places.into_iter().map(|place| place.block).collect()
    }
}
