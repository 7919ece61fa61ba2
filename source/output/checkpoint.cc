#include <ventcel/base/checksum.h>
#include <ventcel/output/checkpoint.h>

#include <boost/archive/binary_iarchive.hpp>
#include <boost/archive/binary_oarchive.hpp>

#include <sstream>

namespace ventcel
{
  namespace
  {
    constexpr unsigned int format_version = 4;
    const std::string format_name = "ventcel-checkpoint";

    /// Reads or writes, by the kind of archive. Only numbers and bytes go through Boost, so that the format does not
    /// depend on its version.
    template <typename Archive>
    struct Transfer
    {
      Archive &archive;
      std::size_t byte_limit;
      unsigned int version;

      template <typename... Values>
      void operator()(Values &...values)
      {
        (one(values), ...);
      }

      template <typename Value>
      void one(Value &value)
      {
        if constexpr (std::is_arithmetic_v<Value>)
          archive &value;
        else
          list(value);
      }

      template <typename List>
      void list(List &items)
      {
        std::uint64_t size = items.size();
        archive &size;
        if (size > byte_limit)
          throw std::length_error("a list is longer than the file");
        items.resize(size);
        if constexpr (!std::is_arithmetic_v<typename List::value_type>)
          for (auto &item : items)
            one(item);
        else if constexpr (Archive::is_saving::value)
          archive.save_binary(items.data(), size * sizeof(items[0]));
        else
          archive.load_binary(items.data(), size * sizeof(items[0]));
      }

      template <typename Item, std::size_t n>
      void one(std::array<Item, n> &items)
      {
        for (Item &item : items)
          one(item);
      }

      template <typename Item>
      void one(std::optional<Item> &item)
      {
        bool present = item.has_value();
        one(present);
        if (present)
          one(item ? *item : item.emplace());
      }

      void one(bool &flag)
      {
        std::uint8_t byte = flag;
        archive &byte;
        flag = byte != 0;
      }

      void one(CaseIdentity::value_type &key) { (*this)(key.first, key.second); }
      void one(FileMark &mark) { (*this)(mark.name, mark.size, mark.checksum); }
      void one(SubdomainState &state)
      {
        (*this)(state.unknowns, state.interface_data);
        if (version >= 3)
          (*this)(state.bounds.low, state.bounds.high);
      }
      void one(Suspect &suspect) { (*this)(suspect.window, suspect.subdomains, suspect.size); }

      void one(Turnover &t) { (*this)(t.mass, t.supplied, t.energy, t.largest); }
      void one(Evidence &e) { (*this)(e.interface_energy, e.interface_mass, e.unconverged, e.growth, e.defect); }

      void one(InterfaceSide &s)
      {
        (*this)(s.capacity, s.decay_rate, s.normal_velocity, s.normal_diffusion, s.tangential_velocity,
                s.tangential_diffusion);
      }

      void one(InterfaceResult &r)
      {
        InterfaceModel &m = r.model;
        (*this)(m.subdomains, m.sides, m.window, m.step, m.larger_step, m.n_tangents, m.length, m.spacing, m.fixed_rim,
                r.transmission.alpha, r.transmission.beta, r.parameters, r.convergence_factor);
      }

      void one(Peak::Height &h) { (*this)(h.size, h.time, h.is_in_first_step); }
      void one(Peak &p) { (*this)(p.value, p.time, p.doubt, p.is_at_jump, p.if_smooth, p.ceiling, p.spike, p.trace); }
      void one(ComparedPeak &p) { (*this)(p.peak, p.is_rate, p.share); }
      void one(PeakFinder &f) { (*this)(f.is_rate, f.best, f.passed, f.last_sum, f.latest); }
      void one(PeakFinder::Sample &s)
      {
        (*this)(s.begin, s.end, s.value, s.starts_period, s.ends_period, s.ends_all_steps);
      }

      void one(Samples &s)
      {
        (*this)(s.fields, s.points, s.point_peaks, s.largest);
        if (version >= 4)
          one(s.peaks);
      }

      void one(SearchState &s)
      {
        (*this)(s.pass, s.schedule.ends, s.schedule.steps, s.schedule.is_single, s.samples, s.coarser, s.factor,
                s.last_difference, s.last_factor, s.order, s.n_redesigns);
        if (version >= 3)
          (*this)(s.degree, s.lower_degree, s.time_error, s.schedule.scheme, s.finer, s.finer_steps);
        if (version >= 4)
          one(s.has_peaks);
      }

      void sums(Tally &t)
      {
        (*this)(t.n_windows, t.converged, t.iterations, t.minimum, t.maximum, t.initial_mass, t.largest_mass,
                t.last_row, t.point_values);
      }

      void one(SavedSpecies &saved)
      {
        sums(saved.tally);
        (*this)(saved.turnover, saved.tally.evidence, saved.tally.interfaces, saved.states);
        if (Mending &m = saved.tally.mending; version >= 3)
          (*this)(m.moved, m.unplaced, m.held, m.worst_cell);
        if (version >= 3)
          (*this)(saved.tally.cell_steps, saved.tally.solved_cell_steps, saved.tally.least_mass);
      }

      /// Format 2 could solve a group of subdomains as one, and its states are those of the groups.
      void take_up_groups(std::vector<unsigned int> &subdomain_of_cell)
      {
        std::vector<unsigned int> groups;
        one(groups);
        for (unsigned int &subdomain : subdomain_of_cell)
          subdomain = groups.at(subdomain);
      }

      void one(Checkpoint &c)
      {
        one(c.identity);
        if (version == 1)
        {
          sums(c.species.front().tally);
          (*this)(c.files, c.species.front().states);
        }
        else
        {
          (*this)(c.species, c.files, c.subdomain_of_cell);
          if (version == 2)
            take_up_groups(c.subdomain_of_cell);
          one(c.search);
        }
        if (version >= 3)
          (*this)(c.learnt.units, c.learnt.n_differences, c.learnt.n_columns, c.learnt.parts, c.dry_parts);
        if (version >= 4)
          (*this)(c.peaks.finders, c.n_rows, c.n_failed_rows);
        if (c.species.empty())
          throw std::length_error("it holds no species");
      }
    };

    constexpr unsigned int archive_flags = boost::archive::no_header | boost::archive::no_codecvt;

    std::string first_line(const unsigned int version, const std::string_view payload)
    {
      return format_name + " " + std::to_string(version) + " " + std::to_string(checksum(payload)) + "\n";
    }

    /// Format 1 keeps the checksum of its partition among the keys, and knows only the largest mass and values.
    void migrate_from_format_1(Checkpoint &checkpoint)
    {
      if (!checkpoint.identity.empty() && checkpoint.identity.back().first == "The checksum of the subdomains")
      {
        checkpoint.partition_checksum = checkpoint.identity.back().second;
        checkpoint.identity.pop_back();
      }
      checkpoint.identity.emplace_back("Time/Scheme", "backward euler");
      Tally &tally = checkpoint.species.front().tally;
      const double largest = std::max({0., -tally.minimum, tally.maximum});
      checkpoint.species.front().turnover = {tally.largest_mass, tally.largest_mass, 0, largest};
    }

    /// Before format 3, nothing is known of the data so far but what the cells have reached.
    void migrate_from_format_2(Checkpoint &checkpoint)
    {
      for (SavedSpecies &species : checkpoint.species)
        for (SubdomainState &state : species.states)
          state.bounds = {species.tally.minimum, species.tally.maximum};
    }

    /// Before format 4, nothing is known of the peaks so far. So the run follows none, and its search bounds none.
    void migrate_from_format_3(Checkpoint &checkpoint)
    {
      checkpoint.search.has_peaks = false;
    }
  } // namespace

  std::string Checkpoint::encode() const
  {
    std::ostringstream stream;
    boost::archive::binary_oarchive archive(stream, archive_flags);
    Transfer<boost::archive::binary_oarchive>{archive, SIZE_MAX, format_version}(const_cast<Checkpoint &>(*this));
    const std::string payload = stream.str();
    return first_line(format_version, payload) + payload;
  }

  Checkpoint Checkpoint::decode(const std::string &bytes, const std::string &place)
  {
    const auto damaged = [&](const std::string &fault)
    { return InputError(place + ": the checkpoint is damaged: " + fault + ". Run without --resume to start again."); };

    const std::size_t start = bytes.find('\n') + 1;
    std::string name;
    unsigned int version = 0;
    if (!(std::istringstream(bytes.substr(0, start)) >> name >> version) || name != format_name || version == 0)
      throw damaged("it does not start like one");
    if (version > format_version)
      throw InputError(place + ": the checkpoint has format " + std::to_string(version) +
                       ", and this release reads up to " + std::to_string(format_version) +
                       ". Resume with the release that wrote it.");
    if (bytes.compare(0, start, first_line(version, std::string_view(bytes).substr(start))) != 0)
      throw damaged("its checksum is wrong");

    Checkpoint checkpoint;
    try
    {
      std::istringstream stream(bytes);
      stream.seekg(start);
      boost::archive::binary_iarchive archive(stream, archive_flags);
      Transfer<boost::archive::binary_iarchive>{archive, bytes.size(), version}(checkpoint);
    }
    catch (const std::exception &error)
    {
      throw damaged(error.what());
    }
    if (version == 1)
      migrate_from_format_1(checkpoint);
    if (version <= 2)
      migrate_from_format_2(checkpoint);
    if (version <= 3)
      migrate_from_format_3(checkpoint);
    return checkpoint;
  }
} // namespace ventcel
