using Avalonia;
using Avalonia.Controls;
using Avalonia.Input;
using Avalonia.Interactivity;
using Avalonia.Layout;
using Avalonia.Media;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Offline;
using RealtimeAnalysis.Window.Model;

namespace RealtimeAnalysis.Window.Chrome;

/// <summary>Makes a control for any row of the parameter table, and keeps all that it made in step with the engine.</summary>
internal sealed class ParameterControls(Session session, Errands errands)
{
    // A slider cannot pick one value out of more steps than this.
    private const int MostSliderSteps = 1000;

    private readonly List<Action> showers = [];
    private int shownVersion = -1;
    private ParameterId? held;
    private bool isShowing;

    public Control For(ParameterId id)
    {
        var parameter = Parameters.Of(id);
        return parameter.IsSwitch ? Switch(parameter) : parameter.Choices.Length > 0 ? Choice(parameter) : Number(parameter);
    }

    /// <summary>Has something else kept in step with the settings.</summary>
    public void OnShow(Action show) => showers.Add(show);

    /// <summary>A field whose text counts once Enter is pressed or the focus leaves.</summary>
    public TextBox Field(string name, string tip, Func<string> read, Action<string> write)
    {
        var field = new TextBox
        {
            MinWidth = 0,
            Padding = new Thickness(6, 4),
            VerticalContentAlignment = VerticalAlignment.Center,
        }.Named(name, tip);
        string shown = "";
        showers.Add(() => field.Text = field.IsFocused && field.Text != shown ? field.Text : shown = read());
        field.LostFocus += (_, _) => Commit();
        field.KeyDown += (_, key) =>
        {
            if (key.Key == Key.Enter)
            {
                Commit();
            }
        };
        return field;

        void Commit()
        {
            if (field.Text != shown)
            {
                errands.Run(() =>
                {
                    write(field.Text ?? "");
                    return (string?)null;
                });
            }

            field.Text = shown = read();
        }
    }

    public void Show()
    {
        if (shownVersion != session.SettingsVersion)
        {
            (shownVersion, isShowing) = (session.SettingsVersion, true);
            showers.ForEach(show => show());
            isShowing = false;
        }
    }

    /// <summary>Ends the drag, if there is one.</summary>
    public void LetGo()
    {
        if (held is { } id)
        {
            held = null;
            session.Link.Send(client => client.SetGesture(id, isHeld: false));
        }
    }

    private static string HelpOf(Parameter parameter) => ParameterGuide.HelpOf(parameter.Id);

    private void Hold(ParameterId id)
    {
        LetGo();
        held = id;
        session.Link.Send(client => client.SetGesture(id, isHeld: true));
    }

    private void Set(Parameter parameter, double value)
    {
        if (!isShowing)
        {
            session[parameter.Id] = (float)Math.Round(value, parameter.Decimals);
        }
    }

    private CheckBox Switch(Parameter parameter)
    {
        var box = new CheckBox().Named(parameter.Name, HelpOf(parameter));
        box.IsCheckedChanged += (_, _) => Set(parameter, box.IsChecked == true ? 1 : 0);
        showers.Add(() => (box.IsChecked, box.Content) = (session[parameter.Id] != 0, parameter.Choices[(int)session[parameter.Id]]));
        return box;
    }

    private ComboBox Choice(Parameter parameter)
    {
        var box = new ComboBox
        {
            ItemsSource = parameter.Choices,
            HorizontalAlignment = HorizontalAlignment.Stretch,
            IsTextSearchEnabled = false,
        }.Named(parameter.Name, HelpOf(parameter));
        box.SelectionChanged += (_, _) => Set(parameter, box.SelectedIndex);
        showers.Add(() => box.SelectedIndex = (int)session[parameter.Id]);
        return box;
    }

    private Control Number(Parameter parameter)
    {
        var field = Field(
            $"{parameter.Name} value",
            HelpOf(parameter),
            () => Text(parameter),
            text => Set(parameter, TypedValue.Of(parameter, text, parameter.Name)));
        if (parameter.Steps > MostSliderSteps)
        {
            return field;
        }

        var slider = new Slider
        {
            Minimum = parameter.Minimum,
            Maximum = parameter.Maximum,
            SmallChange = 1,
            LargeChange = Math.Ceiling((parameter.Maximum - parameter.Minimum) / 10),
            TickFrequency = parameter.Steps > 0 ? 1 : 0.5,
            IsSnapToTickEnabled = true,
        }.Named(parameter.Name, HelpOf(parameter));

        // The thumb captures the pointer, so the slider must see these on their way down or once they are handled.
        slider.AddHandler(InputElement.PointerPressedEvent, (_, _) => Hold(parameter.Id), RoutingStrategies.Tunnel);
        slider.AddHandler(InputElement.PointerReleasedEvent, (_, _) => LetGo(), RoutingStrategies.Bubble, true);
        slider.ValueChanged += (_, change) => Set(parameter, change.NewValue);
        showers.Add(() => slider.Value = session[parameter.Id]);
        field.TextAlignment = TextAlignment.Right;
        return Widgets.Columns("*,92", slider, field);
    }

    private string Text(Parameter parameter)
    {
        Span<char> text = stackalloc char[32];
        return $"{text[..parameter.Format(session[parameter.Id], text)]} {(parameter.Unit.Length <= 2 ? parameter.Unit : "")}".TrimEnd();
    }
}
