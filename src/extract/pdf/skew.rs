//! How far a page was askew in the scanner.

/// The steepest slope that is looked for: 5.7°.
pub const STEEPEST: f32 = 0.1;
const COARSE_STEPS: i8 = 50;
const FINE_STEPS: i8 = 8;

/// The slope along which points pile up most sharply, as the ink or the words of level lines do.
///
/// Coordinates are in units of about the thickness of a ruling: points, or pixels at 100 dpi.
pub fn slope(points: &[(f32, f32)]) -> f32 {
    const MOST_ROWS: usize = 1 << 14;
    let least = |along: fn(&(f32, f32)) -> f32| points.iter().map(along).fold(f32::MAX, f32::min);
    let (left, top) = (least(|point| point.0), least(|point| point.1));
    let (width, height) = (-least(|point| -point.0) - left, -least(|point| -point.1) - top);
    let margin = 1.1 * STEEPEST * width;
    let mut rows = vec![0.0f32; ((height + 2.0 * margin) as usize).min(MOST_ROWS) + 2];
    let mut sharpness = |slope: f32| {
        rows.fill(0.0);
        for &(x, y) in points {
            let level = y - top + margin - (x - left) * slope;
            let row = level as usize;
            if let Some([upper, lower, ..]) = rows.get_mut(row..) {
                let share = level - row as f32;
                (*upper, *lower) = (*upper + 1.0 - share, *lower + share);
            }
        }
        // Smoothed, so that it matters little where between two rows a line falls.
        rows.array_windows().map(|[above, row, below]| (above + 2.0 * row + below).powi(2)).sum::<f32>()
    };
    let mut best_around = |middle: f32, step: f32, steps: i8| {
        let slopes = (-steps..=steps).map(|count| middle + step * f32::from(count));
        let scored = slopes.map(|slope| (sharpness(slope) * (1.0 - 0.1 * slope.abs()), slope));
        scored.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|best| best.0 > 0.0).map_or(middle, |best| best.1)
    };
    let step = STEEPEST / f32::from(COARSE_STEPS);
    let coarse = best_around(0.0, step, COARSE_STEPS);
    best_around(coarse, step / f32::from(FINE_STEPS), FINE_STEPS)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_slope_of_lines_is_found_to_a_point_in_a_page_width() {
        for wanted in [-0.09, -0.013, 0.0, 0.004, 0.035] {
            let word = |index: u16| (f32::from(index * 37 % 500), 13.3 * f32::from(index % 20));
            let points: Vec<_> = (0..200).map(word).map(|(x, y)| (x, y + wanted * x)).collect();
            assert!((slope(&points) - wanted).abs() < 0.001, "{wanted}: {}", slope(&points));
        }
        assert_eq!((slope(&[]), slope(&[(3.0, 4.0)])), (0.0, 0.0));
    }
}
