#include "method/response.h"

namespace Polariton::internal
{
std::vector<Complex>
Currents::reactions(const HostWave &wave, const std::vector<double> &azimuths) const
{
  std::vector<Complex> sums(azimuths.size());
  std::vector<Complex> turns(azimuths.size());
  for (std::size_t a = 0; a < azimuths.size(); ++a)
    turns[a] = std::polar(1., azimuths[a]);

  std::vector<FieldValue> profile;
  for (const Grid &grid : grids)
    {
      profile.clear();
      for (const double x : grid.xs)
        profile.push_back(wave.profile(x, grid.layer));

      const FieldValue *weight = grid.weights.data();
      for (const Complex lateral : grid.laterals)
        {
          // The parts that turning the wave leaves alone, or multiplies by a cosine or a sine.
          Complex axial = 0;
          Complex even = 0;
          Complex odd = 0;
          const auto add = [&](const Amplitude &source, const Amplitude &field) {
            axial += source[0] * field[0];
            even += source[1] * field[1] + source[2] * field[2];
            odd += source[2] * field[1] - source[1] * field[2];
          };
          for (const FieldValue &value : profile)
            {
              add(weight->field, value.field);
              add(weight++->curl, value.curl);
            }
          for (std::size_t a = 0; a < turns.size(); ++a)
            sums[a] += wave.phase(lateral * std::conj(turns[a])) *
                       (axial + turns[a].real() * even + turns[a].imag() * odd);
        }
    }
  return sums;
}
} // namespace Polariton::internal
