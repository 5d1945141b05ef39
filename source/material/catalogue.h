#ifndef polariton_material_catalogue_h
#define polariton_material_catalogue_h

#include "base/log.h"
#include "material/optical_data.h"

#include <polariton/material.h>
#include <polariton/section.h>

#include <list>
#include <map>
#include <memory>
#include <optional>

namespace Polariton::internal
{
struct FitStore;

/**
 * The materials that a geometry can name: those of the input, those given in code, and the
 * built-in ones, in this order. A material is read, fitted and checked when it is first used.
 */
class MaterialCatalogue
{
public:
  struct Entry
  {
    Material material;

    /// What the material was fitted to; none if its model was given.
    std::vector<OpticalSample> samples;
    double misfit = 0;
    double loss_misfit = 0;
    std::shared_ptr<const OpticalData> data = {};

    /// The model in one line, as a checkpoint holds it.
    std::string record = {};
  };

  static void
  declare_parameters(const Section &root);

  /// @p band is where the run needs the materials to be right, if it has one.
  MaterialCatalogue(Section root,
                    std::vector<Material> given_in_code,
                    const std::optional<Band> &band,
                    Log &log,
                    FitStore *fits = nullptr);

  /// The materials that a key lists. A null pointer stands for `conductor`, the perfect one.
  std::vector<const Material *>
  list(const Section &section, const std::string &key);

  /// The one material that a key names, which may not be `conductor`.
  const Material &
  single(const Section &section, const std::string &key);

  const std::list<Entry> &
  used() const;

private:
  const Material &
  find(const Section &section, const std::string &key, const std::string &name);

  Entry
  fit(const Section &section, const std::string &name) const;

  Fit
  find_fit(const Section &section,
           const std::string &name,
           const std::vector<OpticalSample> &samples,
           double tolerance) const;

  Section root;
  std::vector<Material> ready_made;
  std::optional<Band> band;
  Log &log;
  FitStore *fits;
  std::list<Entry> entries;
};

/// Fits that need not be made again.
struct FitStore
{
  /// By their samples and settings, for the solves of a sweep.
  std::map<std::string, Fit> made;

  /// The records that a checkpoint holds, by material. A later fitter might find another model.
  std::map<std::string, std::string> stored;
};

/// The same text for the same samples.
std::string
digest_of(const std::vector<OpticalSample> &samples);

/// A `Material` subsection that describes the model at full precision.
std::string
material_block(const Material &material);
} // namespace Polariton::internal

#endif
