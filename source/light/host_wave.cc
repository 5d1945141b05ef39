#include "light/host_wave.h"

#include <algorithm>

namespace Polariton::internal
{
namespace
{
/// Im k / Re k along the layers. Without a face, a wave fades in its own direction.
double
lateral_fading_in(const Host &host, const double omega)
{
  if (!host.faces.empty())
    return 0;
  const Complex k = outgoing_root(wavenumber_square(*host.materials[0], omega));
  return k.imag() / k.real();
}

/// A wave from the back sees the host in a mirror. A uniform host gets a face that does nothing.
StackSolution
solve_stack(const Host &host,
            const double omega,
            const Side side,
            const Complex tangential,
            const Polarization polarization)
{
  if (host.faces.empty())
    return {{host.materials[0], host.materials[0]}, {0.}, omega, tangential, polarization};
  const Host lit = (side == Side::front ? host : host.mirrored()).up_to_conductor();
  return {lit.media(), lit.faces, omega, tangential, polarization};
}
} // namespace

const Material *
medium_on(const Host &host, const Side side)
{
  return side == Side::front ? host.materials.front() : host.materials.back();
}

HostWave::HostWave(const Host &host,
                   const double omega,
                   const Side side,
                   const double tangential,
                   const double azimuth,
                   const Polarization polarization)
  : lateral_wave_vector(tangential * std::polar(1., azimuth))
  , host(host)
  , omega(omega)
  , side(side)
  , lateral_fading(lateral_fading_in(host, omega))
  , tangential(tangential, lateral_fading * tangential)
  , direction(std::polar(1., azimuth))
  , polarization(polarization)
  , solution(solve_stack(host, omega, side, this->tangential, polarization))
{
  while (n_lit_layers < host.materials.size() && host.materials[own_layer(n_lit_layers)] != nullptr)
    ++n_lit_layers;
}

unsigned int
HostWave::own_layer(const unsigned int layer) const
{
  return side == Side::front ? layer : host.materials.size() - 1 - layer;
}

Amplitude
HostWave::turned(const Amplitude &vector, const bool is_curl) const
{
  // The mirror image of a p wave is negated, so that E is z × k for either direction.
  const bool is_back = side == Side::back;
  const double sign = is_back && (polarization == Polarization::p) != is_curl ? -1 : 1;
  const Complex y = sign * vector[1];
  const Complex z = sign * vector[2];
  return {{(is_back ? -sign : sign) * vector[0], direction.real() * y - direction.imag() * z,
           direction.imag() * y + direction.real() * z}};
}

FieldValue
HostWave::profile(const double x, const unsigned int layer) const
{
  if (own_layer(layer) >= n_lit_layers)
    return {};
  const double own_x = side == Side::front ? x : -x;
  return {turned(solution.field(own_x, 0, own_layer(layer)), false),
          turned(solution.curl(own_x, 0, own_layer(layer)), true)};
}

FieldValue
HostWave::at(const Position &point, const unsigned int layer) const
{
  FieldValue value = profile(point[0], layer);
  return value *= phase({point[1], point[2]});
}

Amplitude
HostWave::incident() const
{
  const Complex kx =
    outgoing_root(wavenumber_square(*medium_on(host, side), omega) - square(tangential));
  return turned(field_direction(polarization, kx, tangential), false);
}

Amplitude
HostWave::outgoing(const Side exit) const
{
  const bool is_reflected = exit == side;
  const double face = host.faces.empty()    ? 0
                      : exit == Side::front ? host.faces.front()
                                            : host.faces.back();
  Amplitude field = profile(face, exit == Side::front ? 0 : host.materials.size() - 1).field;
  const Amplitude arriving = incident();
  for (int axis = 0; axis < 3 && is_reflected; ++axis)
    field[axis] -= arriving[axis];
  return field;
}
} // namespace Polariton::internal
